package dev.pith.io.mqtt;

import dev.pith.io.settings.Settings;
import java.util.Optional;
import java.util.regex.Pattern;

/** Pith's topics: a device publishes on {@code prefix/device/up} and is answered on {@code prefix/device/ack}. */
public record Topics(String prefix) {
    public static final Topics DEFAULT = new Topics("pith");

    /** What {@link #isDeviceName} accepts, in words that follow "must be". */
    public static final String DEVICE_NAME_RULE =
            "1 to 64 ASCII letters, digits, dots, hyphens or underscores, beginning with a letter or a digit";

    private static final Pattern DEVICE_NAME = Pattern.compile("[A-Za-z0-9][\\w.-]{0,63}");
    private static final Pattern PREFIX = Pattern.compile("[\\w.-]{1,64}(/[\\w.-]{1,64}){0,4}");
    private static final String UP = "/up";

    /** Reads {@code prefix} from the {@code [broker]} table. */
    public static Topics read(Settings table) {
        String prefix = table.string("prefix").orElse(DEFAULT.prefix);
        if (!PREFIX.matcher(prefix).matches()) {
            throw table.error(
                    "prefix", "must be up to five levels of letters, digits, '.', '-' and '_', such as \"farm/pith\".");
        }
        return new Topics(prefix);
    }

    /** Whether a name is safe as a level of a topic, a user name at a broker, a file name and part of a URL. */
    public static boolean isDeviceName(String name) {
        return DEVICE_NAME.matcher(name).matches();
    }

    public String up(String device) {
        return prefix + "/" + device + UP;
    }

    public String ack(String device) {
        return prefix + "/" + device + "/ack";
    }

    /** The filter that matches every device's {@link #up} topic. */
    public String everyUp() {
        return up("+");
    }

    /** The device whose {@link #up} topic this is, if it is one and the name is valid. */
    public Optional<String> deviceOf(String topic) {
        int start = prefix.length() + 1;
        int end = topic.length() - UP.length();
        return start < end && topic.startsWith(prefix + "/") && topic.endsWith(UP)
                ? Optional.of(topic.substring(start, end)).filter(Topics::isDeviceName)
                : Optional.empty();
    }
}
