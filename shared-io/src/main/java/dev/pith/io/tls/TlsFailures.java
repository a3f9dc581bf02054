package dev.pith.io.tls;

import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.stream.Stream;

/** Turns a failed handshake into its cause and remedy. */
public final class TlsFailures {
    private TlsFailures() {}

    public static String explain(Throwable failure, String host) {
        String message = String.valueOf(failure.getMessage());
        String words = message.toLowerCase(Locale.ROOT);
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        if (causedBy(failure, CertificateNotYetValidException.class)) {
            return "its certificate is not yet valid by this machine's clock, which reads " + now
                    + ". If the clock is wrong, set it or wait for NTP.";
        }
        if (causedBy(failure, CertificateExpiredException.class)) {
            return "its certificate has expired by this machine's clock, which reads " + now
                    + ". Set the clock if it is wrong, and otherwise renew the certificate.";
        }
        if (causedBy(failure, CertPathBuilderException.class) || causedBy(failure, CertPathValidatorException.class)) {
            return "its certificate is not signed by an authority that is trusted here, or is not valid by this "
                    + "machine's clock (" + now + "). Set ca to the certificate of the authority that signed it.";
        }
        if (words.contains("subject alternative") || words.contains("no name matching")) {
            return "its certificate is not for " + host
                    + ". Use a name that the certificate holds, or issue a new one.";
        }
        if (words.contains("received fatal alert") && words.matches(".*(certificate|unknown_ca).*")) {
            return "it wants a client certificate that it trusts (" + message + "). Check certificate and key.";
        }
        return "TLS failed (" + message
                + "). Check that this port speaks TLS, and whether it wants a client certificate.";
    }

    private static boolean causedBy(Throwable failure, Class<? extends Throwable> type) {
        return Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                .anyMatch(type::isInstance);
    }
}
