package dev.pith.agent.sensor.kernel;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.codec.frame.Channel;
import java.io.IOException;
import java.util.List;

/** Reads the attributes of one device. One that fails is missing from the row, and the others are kept. */
final class KernelSensor implements Sensor {
    private final List<Attribute> attributes;
    private final boolean[] present;
    private List<Channel> channels;

    KernelSensor(List<Attribute> attributes) {
        this.attributes = attributes;
        this.present = new boolean[attributes.size()];
        this.channels = describe(attributes);
    }

    private static List<Channel> describe(List<Attribute> attributes) {
        return attributes.stream().map(Attribute::channel).toList();
    }

    @Override
    public void read(Readings out) throws IOException {
        String problem = null;
        boolean any = false;
        for (int channel = 0; channel < present.length; channel++) {
            try {
                if (attributes.get(channel).read()) {
                    channels = describe(attributes);
                }
                present[channel] = true;
                any = true;
            } catch (IOException e) {
                present[channel] = false;
                problem = "Cannot read " + e.getMessage() + ". Check the sensor's wires, or leave it out of channels.";
            }
            out.keepAlive(); // An SCD4x takes a new measurement, of 5 s, for each of its three attributes.
        }
        if (problem != null && !any) {
            throw new IOException(problem); // The device may come back under another number, so look for it anew.
        }
        out.row(channels);
        for (int channel = 0; channel < present.length; channel++) {
            if (present[channel]) {
                out.setLong(channel, attributes.get(channel).steps());
            }
        }
        if (problem != null) {
            out.fault(problem);
        }
    }

    @Override
    public void close() throws IOException {
        for (Attribute attribute : attributes) {
            attribute.close();
        }
    }
}
