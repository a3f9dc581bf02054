package dev.pith.agent.settings;

import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.Limits;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Quantities;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The flags that the agent shares with its tools. Each wins over the setting of the same name. */
public final class Flags {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "A TOML file of settings, or a folder of them. May be given several times.")
    public List<Path> configs = new ArrayList<>();

    @Option(
            names = "--broker",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            converter = BrokerUrl.Converter.class,
            description = "Where to send: tcp://host:port, or ssl://, ws:// or wss://.")
    @Nullable
    BrokerUrl broker;

    @Option(
            names = "--device",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            converter = ToDeviceName.class,
            description = "This device's name. Default: the host name.")
    @Nullable
    public String device;

    @Option(
            names = "--state",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "The folder that holds readings until they are acknowledged.")
    @Nullable
    public Path state;

    @Option(
            names = "--stdin",
            paramLabel = "STREAM",
            description = "Send the lines of CSV or JSON on standard input as this stream.")
    @Nullable
    public String stdin;

    @Option(
            names = "--coder",
            paramLabel = "C",
            description = "arithmetic (fewest bytes, default) or huffman (fastest).")
    @Nullable
    Coder coder;

    @Option(
            names = "--rows-per-frame",
            paramLabel = "N",
            converter = ToRowCount.class,
            description = "Seal a frame at this many rows.")
    @Nullable
    Integer rowsPerFrame;

    @Option(
            names = "--flush-interval",
            paramLabel = "T",
            converter = ToFlushInterval.class,
            description = "Sync rows to the disk this often, as in 500ms or 1m. Default: 10s.")
    @Nullable
    Duration flushInterval;

    @Option(
            names = "--send-interval",
            paramLabel = "T",
            converter = ToSendInterval.class,
            description = "Use the link this often, as in 5m or 6h. Default: at each flush.")
    @Nullable
    Duration sendInterval;

    /**
     * Reads the arguments of an agent that is to run, without picocli, whose classes would stay in its memory and take
     * 3 MB. Anything else gives nothing and is left to picocli: a command, a replay, help, and every mistake.
     */
    public static Optional<Flags> ofPlainStart(String... arguments) {
        Flags flags = new Flags();
        Set<String> seen = new HashSet<>();
        Iterator<String> words = List.of(arguments).iterator();
        while (words.hasNext()) {
            String[] parts = words.next().split("=", 2);
            String value = parts.length == 2 ? parts[1] : words.hasNext() ? words.next() : "";
            boolean isRepeated = !seen.add(parts[0]) && !parts[0].equals("--config");
            if (isRepeated || value.isEmpty() || value.startsWith("-") || !flags.set(parts[0], value)) {
                return Optional.empty();
            }
        }
        return flags.configs.isEmpty() && flags.broker == null ? Optional.empty() : Optional.of(flags);
    }

    private boolean set(String flag, String value) {
        try {
            switch (flag) {
                case "--config" -> configs.add(Path.of(value));
                case "--broker" -> broker = BrokerUrl.parse(value);
                case "--device" -> device = new ToDeviceName().convert(value);
                case "--state" -> state = Path.of(value);
                case "--stdin" -> stdin = value;
                case "--coder" -> coder = Coder.valueOf(value.toUpperCase(Locale.ROOT));
                case "--rows-per-frame" -> rowsPerFrame = new ToRowCount().convert(value);
                case "--flush-interval" -> flushInterval = new ToFlushInterval().convert(value);
                case "--send-interval" -> sendInterval = new ToSendInterval().convert(value);
                default -> {
                    return false;
                }
            }
            return true;
        } catch (IllegalArgumentException | TypeConversionException wrong) {
            return false;
        }
    }

    static final class ToDeviceName implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            if (!Topics.isDeviceName(text)) {
                throw new TypeConversionException("it must be " + Topics.DEVICE_NAME_RULE + ".");
            }
            return text;
        }
    }

    static final class ToRowCount implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            int rows = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
            if (rows < 1 || rows > Limits.MAX_ROWS_PER_FRAME) {
                throw new TypeConversionException("it must be from 1 to " + Limits.MAX_ROWS_PER_FRAME + ".");
            }
            return rows;
        }
    }

    /** Picocli makes a converter from its class alone, so each flag has a subclass. */
    private abstract static class ToInterval implements ITypeConverter<Duration> {
        private final Predicate<Duration> isAllowed;
        private final String rule;

        ToInterval(Predicate<Duration> isAllowed, String rule) {
            this.isAllowed = isAllowed;
            this.rule = rule;
        }

        @Override
        public Duration convert(String text) {
            return Quantities.duration(text)
                    .filter(isAllowed)
                    .orElseThrow(() -> new TypeConversionException("it must be " + rule + "."));
        }
    }

    static final class ToFlushInterval extends ToInterval {
        ToFlushInterval() {
            super(Framing::isFlushInterval, Framing.FLUSH_INTERVAL_RULE);
        }
    }

    static final class ToSendInterval extends ToInterval {
        ToSendInterval() {
            super(PlanSettings::isSendInterval, PlanSettings.SEND_INTERVAL_RULE);
        }
    }
}
