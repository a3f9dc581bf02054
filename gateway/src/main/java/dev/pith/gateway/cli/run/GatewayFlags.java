package dev.pith.gateway.cli.run;

import dev.pith.gateway.cli.flags.PortConverter;
import dev.pith.io.mqtt.BrokerUrl;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags of a running gateway. Each wins over its setting. */
public final class GatewayFlags {
    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            converter = PortOrAny.class,
            description = "For the API and the dashboard (default: 8080; 0 takes any free one).")
    @Nullable
    Integer httpPort;

    @Option(
            names = "--mqtt-port",
            paramLabel = "PORT",
            converter = PortConverter.class,
            description = "The embedded broker's plain port, on loopback (default: 1883).")
    @Nullable
    Integer mqttPort;

    @Option(
            names = "--mqtt-bind",
            paramLabel = "ADDRESS",
            description = "Let enrolled devices in on this address, with TLS; 0.0.0.0 for every network.")
    @Nullable
    InetAddress mqttBind;

    @Option(
            names = "--mqtt-tls-port",
            paramLabel = "PORT",
            converter = PortConverter.class,
            description = "The embedded broker's port for TLS (default: 8883).")
    @Nullable
    Integer mqttTlsPort;

    @Option(
            names = "--mqtt-insecure",
            description = "Open the plain port on that address too, with no encryption and no login.")
    boolean mqttInsecure;

    @Option(
            names = "--broker",
            paramLabel = "URL",
            converter = BrokerUrl.Converter.class,
            description = "Use this broker in place of the embedded one: tcp://host:port, or ssl://, ws:// or wss://.")
    @Nullable
    BrokerUrl broker;

    @Option(
            names = "--database",
            paramLabel = "URL",
            description = "Store in PostgreSQL in place of SQLite: jdbc:postgresql://host/name.")
    @Nullable
    String database;

    @Option(names = "--role", paramLabel = "ROLE", description = "single (default), or in a cluster bridge or worker.")
    @Nullable
    Role role;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "A cluster's Kafka servers, between commas.")
    @Nullable
    String kafka;

    boolean setUpTheEmbeddedBroker() {
        return mqttPort != null || mqttBind != null || mqttTlsPort != null || mqttInsecure;
    }

    static final class PortOrAny implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return text.equals("0") ? 0 : new PortConverter().convert(text);
        }
    }
}
