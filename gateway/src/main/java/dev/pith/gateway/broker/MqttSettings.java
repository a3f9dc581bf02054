package dev.pith.gateway.broker;

import dev.pith.io.settings.Settings;
import dev.pith.io.tls.Tls;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [mqtt]} table, which sets up the embedded broker.
 *
 * @param bind where TLS listens; if absent, on loopback, and only once there is a certificate
 * @param port for plain MQTT, on loopback
 * @param tlsPort absent for the standard one
 * @param insecure whether the plain port listens on {@code bind} too
 * @param anonymous whether the plain port serves clients that give no credentials
 * @param tls the user's certificate, if the gateway is not to make its own, and the authority that signed it
 */
public record MqttSettings(
        @Nullable InetAddress bind, int port, @Nullable Integer tlsPort, boolean insecure, boolean anonymous, Tls tls) {
    private static final int PORT = 1883;
    private static final int TLS_PORT = 8883;

    public static MqttSettings read(Settings table) {
        Tls tls = Tls.read(table);
        if (tls.hasAuthorities() && !tls.hasCertificate()) {
            throw table.missing("certificate");
        }
        return new MqttSettings(
                address(table).orElse(null),
                table.integer("port", 1, 65_535).orElse(PORT),
                table.integer("tls-port", 1, 65_535).orElse(null),
                table.bool("insecure").orElse(false),
                table.bool("anonymous").orElse(true),
                tls);
    }

    /** These settings under the command line's, of which any may be absent. */
    public MqttSettings overriddenBy(
            @Nullable InetAddress otherBind,
            @Nullable Integer otherPort,
            @Nullable Integer otherTlsPort,
            boolean open) {
        return new MqttSettings(
                otherBind == null ? bind : otherBind,
                Objects.requireNonNullElse(otherPort, port),
                otherTlsPort == null ? tlsPort : otherTlsPort,
                insecure || open,
                anonymous,
                tls);
    }

    public InetAddress bindOrLoopback() {
        return Objects.requireNonNullElse(bind, InetAddress.getLoopbackAddress());
    }

    public int tlsPortOrStandard() {
        return Objects.requireNonNullElse(tlsPort, TLS_PORT);
    }

    private static Optional<InetAddress> address(Settings table) {
        Optional<String> text = table.string("bind");
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(InetAddress.getByName(text.get()));
        } catch (UnknownHostException e) {
            throw table.error("bind", "must be an address of this machine without a port, or \"0.0.0.0\" for all.");
        }
    }
}
