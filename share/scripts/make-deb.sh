#!/bin/sh
# make-deb.sh WORK VERSION OUTPUT-FOLDER: packs the files installed under WORK/debian/floe.
set -eu
version=$2
output=$(cd "$3" && pwd)
copyright=$(cd "$(dirname "$0")/.." && pwd)/debian/copyright
cd "$1"
root=debian/floe

strip --strip-unneeded $root/usr/bin/floe $root/usr/lib/libfloe.so.*
strip --strip-debug $root/usr/lib/libfloe.a
gzip -9n $root/usr/share/man/man1/floe.1
install -m 644 "$copyright" $root/usr/share/doc/floe/copyright
# Random123 is compiled in, and its licence asks for its notice to go along.
notice=/usr/share/doc/librandom123-dev/copyright
if [ -e $notice ]; then cat $notice >>$root/usr/share/doc/floe/copyright; fi
# Debian's zsh looks here for the completions of packages.
mv $root/usr/share/zsh/site-functions $root/usr/share/zsh/vendor-completions

printf 'Source: floe\n\nPackage: floe\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/floe $root/usr/lib/libfloe.so.*)

install -d -m 755 $root/DEBIAN
echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
cat >$root/DEBIAN/control <<END
Package: floe
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The Floe project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk $root/usr | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: science
Priority: optional
Description: terminal workbench for designing polar codes
 Edit a frozen set and watch its bounds move, search Pareto fronts, compare
 construction methods and simulate decoders. With libfloe and its headers.
END
dpkg-deb --root-owner-group --build $root "$output"
