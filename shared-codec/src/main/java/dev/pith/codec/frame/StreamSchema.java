package dev.pith.codec.frame;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * The channels that are sampled together. Every key frame carries its schema.
 *
 * @param name the stream's name
 * @param timeUnit what the rows' times count: from nanoseconds to seconds
 * @param channels at least one, with different names
 */
public record StreamSchema(String name, TimeUnit timeUnit, List<Channel> channels) {
    public StreamSchema {
        Limits.checkText(name, "The stream name", 1, Limits.MAX_NAME_BYTES);
        if (name.equals(".") || name.equals("..")) {
            throw new IllegalArgumentException("No URL can name a stream \"" + name + "\". Choose another name.");
        }
        if (timeUnit.compareTo(TimeUnit.SECONDS) > 0) {
            throw new IllegalArgumentException(
                    "Stream " + name + " counts time in " + timeUnit + ". Use seconds or a finer unit.");
        }
        channels = List.copyOf(channels);
        if (channels.isEmpty() || channels.size() > Limits.MAX_CHANNELS) {
            throw new IllegalArgumentException("Stream " + name + " has " + channels.size() + " channels. Give it 1 to "
                    + Limits.MAX_CHANNELS + ", and put any others in a second stream.");
        }
        Set<String> names = new HashSet<>();
        for (Channel channel : channels) {
            if (!names.add(channel.name())) {
                throw new IllegalArgumentException(
                        "Stream " + name + " has two channels named \"" + channel.name() + "\". Rename one.");
            }
        }
    }

    /** The position of the named channel, or -1 if there is none. */
    public int indexOf(String channelName) {
        for (int i = 0; i < channels.size(); i++) {
            if (channels.get(i).name().equals(channelName)) {
                return i;
            }
        }
        return -1;
    }

    boolean[] doubleChannels() {
        boolean[] isDouble = new boolean[channels.size()];
        for (int i = 0; i < isDouble.length; i++) {
            isDouble[i] = channels.get(i).type() == ValueType.DOUBLE;
        }
        return isDouble;
    }
}
