package dev.pith.io.mqtt;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Where a broker listens. */
public record BrokerUrl(boolean tls, String host, int port) {
    private static final Pattern URL = Pattern.compile(
            "(tcp|mqtt|ssl|mqtts)://(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+(?:%[\\w.-]+)?)])(?::(\\d{1,5}))?/?",
            Pattern.CASE_INSENSITIVE);

    /**
     * Reads {@code tcp://host:port} or {@code ssl://host:port}, for which {@code mqtt://} and {@code mqtts://} may
     * stand. The port defaults to 1883, or 8883 with TLS.
     *
     * @throws IllegalArgumentException whose message continues a sentence about the URL, and does not repeat it
     */
    public static BrokerUrl parse(String text) {
        if (text.contains("@")) {
            throw new IllegalArgumentException(
                    "must not hold a user or a password. Give username and password-file in the settings.");
        }
        Matcher url = URL.matcher(text.strip());
        if (!url.matches()) {
            throw new IllegalArgumentException("must be like tcp://host:1883, or ssl://host:8883 for TLS.");
        }
        boolean tls = url.group(1).toLowerCase(Locale.ROOT).matches("ssl|mqtts");
        int defaultPort = tls ? 8883 : 1883;
        int port = url.group(4) == null ? defaultPort : Integer.parseInt(url.group(4));
        if (port < 1 || port > 65_535) {
            throw new IllegalArgumentException("must have a port from 1 to 65535.");
        }
        return new BrokerUrl(tls, url.group(2) == null ? url.group(3) : url.group(2), port);
    }

    @Override
    public String toString() {
        return (tls ? "ssl://" : "tcp://") + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    /** Reads the value of a flag. */
    public static final class Converter implements ITypeConverter<BrokerUrl> {
        @Override
        public BrokerUrl convert(String text) {
            try {
                return parse(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException("it " + e.getMessage());
            }
        }
    }
}
