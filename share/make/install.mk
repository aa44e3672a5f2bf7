# The public headers, the shared library, and putting Floe on a system.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/floe
# Raised by the first change after a release that `make abi-check` refuses, whatever VERSION is.
SONAME := libfloe.so.2

.PHONY: headers installable install uninstall dist deb

# Staged as they are installed.
HEADERS_STAMP := $(BUILD)/include/floe/.stamp
headers: $(HEADERS_STAMP)
$(HEADERS_STAMP): $(shell find src plugins -name '*.h') share/scripts/stage-header.awk
	@rm -rf $(@D)
	@set -e; for header in $$($(CC) -MM -Isrc -I. src/floe.h plugins/recipe.h | \
	        tr ' ' '\n' | grep '\.h$$' | sort -u); do \
	    staged=$(@D)/$${header#src/}; \
	    mkdir -p $${staged%/*}; \
	    awk -f share/scripts/stage-header.awk $$header $$header >$$staged; \
	done
	@touch $@
$(call objects,$(call sources,share/examples,*.c)): $(HEADERS_STAMP)

# What the library defines and the public headers name, a line each. It exports nothing else.
EXPORTS := $(BUILD)/exports
$(EXPORTS): $(HEADERS_STAMP) $(BUILD)/libfloe.a
	@$(CC) -E -P -I$(BUILD)/include -include floe/floe.h -include floe/plugins/recipe.h \
	    -x c /dev/null | grep -ow 'floe_[a-z0-9_]*' >$@.named
	@nm -gP --defined-only $(BUILD)/libfloe.a | cut -d' ' -f1 | grep -xFf $@.named | sort -u >$@

$(BUILD)/$(SONAME): $(call objects,$(LIB_SOURCES)) $(EXPORTS)
	@echo '  LD  $@'
	@{ echo '{ global:'; sed 's/$$/;/' $(EXPORTS); echo 'local: *; };'; } >$(EXPORTS).map
	@$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined -Wl,--version-script,$(EXPORTS).map \
	    -o $@ $(filter %.o,$^) $(LIB_LIBS)

installable: $(PROGRAM) $(BUILD)/$(SONAME) $(HEADERS_STAMP)
	@:

# SOURCE:DESTINATION
INSTALLED := $(BUILD)/libfloe.a:$(LIBDIR)/libfloe.a \
             $(BUILD)/$(SONAME):$(LIBDIR)/$(SONAME) \
             share/man/floe.1:$(DATADIR)/man/man1/floe.1 \
             share/completions/floe.bash:$(DATADIR)/bash-completion/completions/floe \
             share/completions/_floe:$(DATADIR)/zsh/site-functions/_floe \
             $(foreach file,$(wildcard share/doc/*.svg),$(file):$(DOCDIR)/$(notdir $(file))) \
             $(foreach file,$(wildcard share/examples/* plugins/example/*), \
                 $(file):$(DOCDIR)/examples/$(notdir $(file)))

# Once installed, the README lies beside the other pages, and the examples lie below them.
PAGES := README.md $(wildcard share/doc/*.md)
RELINK := sed -e 's|](share/doc/|](|g' -e 's|](\.\./examples/|](examples/|g'

install: setup ## install under PREFIX (default /usr/local), below DESTDIR if that is set
	+@$(SUBMAKE) installable
	install -D -m 755 $(PROGRAM) '$(DESTDIR)$(BINDIR)/floe'
	@set -e; for pair in $(INSTALLED); do \
	    install -D -m 644 "$${pair%%:*}" '$(DESTDIR)'"$${pair#*:}"; \
	done
	@set -e; for page in $(PAGES); do \
	    $(RELINK) $$page >'$(DESTDIR)$(DOCDIR)'/$${page##*/}; \
	    chmod 644 '$(DESTDIR)$(DOCDIR)'/$${page##*/}; \
	done
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libfloe.so'
	@set -e; for header in $$(cd $(BUILD)/include && find floe -name '*.h'); do \
	    install -D -m 644 $(BUILD)/include/$$header '$(DESTDIR)$(INCLUDEDIR)'/$$header; \
	done
	@install -d '$(DESTDIR)$(LIBDIR)/pkgconfig'
	@printf '%s\n' 'Name: floe' 'Description: Design and simulation of polar codes' \
	    'Version: $(VERSION)' 'Cflags: -I$(INCLUDEDIR)' 'Libs: -L$(LIBDIR) -lfloe' \
	    'Libs.private: $(LIB_LIBS) -pthread' >'$(DESTDIR)$(LIBDIR)/pkgconfig/floe.pc'
	@if [ -z '$(DESTDIR)' ] && [ "$$(id -u)" = 0 ]; then ldconfig || true; fi

uninstall: ## remove what install put there; catalogues are left alone
	@for pair in $(INSTALLED); do rm -f '$(DESTDIR)'"$${pair#*:}"; done
	rm -f '$(DESTDIR)$(BINDIR)/floe' '$(DESTDIR)$(LIBDIR)/libfloe.so' \
	    '$(DESTDIR)$(LIBDIR)/pkgconfig/floe.pc'
	rm -rf '$(DESTDIR)$(INCLUDEDIR)/floe' '$(DESTDIR)$(DOCDIR)'

dist: ## make the source tarball, build/floe-VERSION.tar.gz
	@mkdir -p build
	tar --sort=name --owner=0 --group=0 --transform 's|^|floe-$(VERSION)/|' \
	    -czf build/floe-$(VERSION).tar.gz Makefile README.md .ci .clang-format .clang-tidy \
	    .gitignore src ui store plugins tests share

deb: ## make a Debian package, build/floe_VERSION_ARCH.deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/floe
	@sh share/scripts/make-deb.sh $(BUILD)/deb $(VERSION) build
