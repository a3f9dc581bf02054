package dev.pith.gateway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * The secret that opens the API, and the passes that browsers keep in its place. A pass is an expiry time signed with
 * the token: every gateway that has the token accepts it, and changing the token ends it.
 */
final class Token {
    static final Duration PASS_LIFETIME = Duration.ofDays(30);

    private static final String ALGORITHM = "HmacSHA256";

    private final byte[] secret;

    Token(String secret) {
        this.secret = secret.getBytes(UTF_8);
    }

    boolean matches(String offered) {
        return MessageDigest.isEqual(offered.getBytes(UTF_8), secret);
    }

    String issuePass(Instant now) {
        return pass(now.plus(PASS_LIFETIME).getEpochSecond());
    }

    boolean acceptsPass(String offered, Instant now) {
        if (!offered.matches("[0-9]{1,12}\\..*")) {
            return false;
        }
        long expirySeconds = Long.parseLong(offered.substring(0, offered.indexOf('.')));
        return now.getEpochSecond() < expirySeconds
                && MessageDigest.isEqual(
                        offered.getBytes(UTF_8), pass(expirySeconds).getBytes(UTF_8));
    }

    private String pass(long expirySeconds) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(secret, ALGORITHM));
            byte[] signature = mac.doFinal(("pith dashboard until " + expirySeconds).getBytes(UTF_8));
            return expirySeconds + "." + HexFormat.of().formatHex(signature);
        } catch (GeneralSecurityException e) {
            throw new AssertionError("Every JDK has " + ALGORITHM, e);
        }
    }
}
