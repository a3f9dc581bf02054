package dev.pith.gateway.cli.devices;

import dev.pith.gateway.store.Store;
import dev.pith.gateway.store.maintenance.DeviceEditor;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Topics;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "rename",
        description = "Give a device and all its rows another name. Its agent may go on sending under the old one.",
        sortOptions = false)
final class RenameCommand extends StoreCommand {
    @Parameters(index = "0", paramLabel = "OLD")
    String device;

    @Parameters(index = "1", paramLabel = "NEW")
    String name;

    @Option(names = "--merge", description = "If NEW is another device, make one of the two. This cannot be undone.")
    boolean merge;

    @Override
    public Integer call() throws IOException {
        if (!Topics.isDeviceName(name)) {
            throw wrongUsage("A device's name must be " + Topics.DEVICE_NAME_RULE + ".");
        }
        if (name.equals(device)) {
            throw wrongUsage("The two names are the same. Give the old one, and then the new.");
        }
        try (Store store = Store.edit(source.settings())) {
            DeviceEditor devices = store.devices();
            if (!devices.exists(device)) {
                throw unknown(store, device);
            }
            boolean joins = devices.exists(name);
            if (!joins && !store.settings().of(name).isEmpty()) {
                throw new UserException("Settings wait for the enrolled device " + name
                        + ", which has not sent yet. Choose another name, or add --merge once it has.");
            }
            if (joins && !merge) {
                checkAreOne(devices);
            }
            devices.rename(device, name);
            say((joins ? "Joined " + device + " with " : "Renamed " + device + " to ") + name
                    + ". Whatever its agent still sends under the old name is stored under the new one.");
        }
        return 0;
    }

    private void checkAreOne(DeviceEditor devices) {
        if (!devices.shareAnAgent(device, name)) {
            throw new UserException("There is a device " + name
                    + " already. Choose another name, or add --merge to make one device of the two.");
        }
        if (devices.shareRows(device, name)) {
            throw new UserException(device + " and " + name + " hold some of the same rows. Delete those times from one"
                    + " of them with 'pith gateway devices delete NAME --from TIME', and then add --merge.");
        }
    }
}
