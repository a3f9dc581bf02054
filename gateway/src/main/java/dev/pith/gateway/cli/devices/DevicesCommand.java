package dev.pith.gateway.cli.devices;

import picocli.CommandLine.Command;

@Command(
        name = "devices",
        description = "List, rename, retire or delete devices. The gateway may keep running.",
        subcommands = {ListCommand.class, RenameCommand.class, RetireCommand.class, DeleteCommand.class})
public final class DevicesCommand {}
