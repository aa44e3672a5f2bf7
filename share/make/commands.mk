$(BUILD)/obj/ui/commands/command.o: $(BUILD)/include/commands.inc
$(BUILD)/include/commands.inc: FORCE
	@mkdir -p $(@D)
	@sed -n 's/^const command \([a-z_]*_command\) =.*/COMMAND(\1)/p' $(call sources,ui/commands,*.c) >$@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@
