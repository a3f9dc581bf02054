package dev.pith.io.tls;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Certificates and private keys in PEM (RFC 7468). A failure's message continues a sentence about the source, and never
 * quotes it.
 */
public final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final int EC_PARAMETERS = 0xA0;
    private static final byte[] VERSION_0 = HexFormat.of().parseHex("020100");
    private static final byte[] RSA_ALGORITHM = HexFormat.of().parseHex("300d06092a864886f70d0101010500");
    private static final byte[] EC_KEY_TYPE = HexFormat.of().parseHex("06072a8648ce3d0201");

    private Pem() {}

    /** Every certificate in the text, in order. There is at least one. */
    public static List<X509Certificate> certificates(String pem) throws GeneralSecurityException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<X509Certificate> certificates = new ArrayList<>();
        for (Matcher block = BLOCK.matcher(pem); block.find(); ) {
            if (block.group(1).equals("CERTIFICATE")) {
                try {
                    certificates.add(
                            (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(decode(block))));
                } catch (CertificateException | IllegalArgumentException e) {
                    throw new CertificateException("holds a damaged certificate. Copy it again.", e);
                }
            }
        }
        if (certificates.isEmpty()) {
            throw new CertificateException("holds no PEM certificate, which begins with -----BEGIN CERTIFICATE-----.");
        }
        return certificates;
    }

    /** The first private key in the text: PKCS#8, PKCS#1 (RSA) or SEC 1 (EC). */
    public static PrivateKey privateKey(String pem) throws GeneralSecurityException {
        for (Matcher block = BLOCK.matcher(pem); block.find(); ) {
            String label = block.group(1);
            if (label.startsWith("ENCRYPTED") || block.group(2).contains("ENCRYPTED")) {
                throw new InvalidKeySpecException(
                        "holds a key with a passphrase. Remove it with: openssl pkey -in OLD.key -out NEW.key");
            }
            try {
                switch (label) {
                    case "PRIVATE KEY" -> {
                        return fromPkcs8(decode(block));
                    }
                    case "RSA PRIVATE KEY" -> {
                        return fromPkcs8(toPkcs8(RSA_ALGORITHM, decode(block)));
                    }
                    case "EC PRIVATE KEY" -> {
                        byte[] key = decode(block);
                        return fromPkcs8(toPkcs8(element(SEQUENCE, EC_KEY_TYPE, curveOf(key)), key));
                    }
                    default -> {}
                }
            } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
                throw new InvalidKeySpecException("holds a damaged key. Copy it again.", e);
            }
        }
        throw new InvalidKeySpecException("holds no PEM private key, which begins with -----BEGIN PRIVATE KEY-----, "
                + "or the same with RSA or EC before PRIVATE.");
    }

    public static String encode(X509Certificate certificate) {
        try {
            return encode("CERTIFICATE", certificate.getEncoded());
        } catch (CertificateException e) {
            throw new IllegalStateException("A certificate that has been parsed has an encoding", e);
        }
    }

    /** In PKCS#8, with no passphrase. */
    public static String encode(PrivateKey key) {
        return encode("PRIVATE KEY", key.getEncoded());
    }

    private static String encode(String label, byte[] der) {
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
    }

    private static byte[] decode(Matcher block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    private static PrivateKey fromPkcs8(byte[] der) throws GeneralSecurityException {
        InvalidKeySpecException failure =
                new InvalidKeySpecException("holds a key that is damaged, or is not RSA, EC or Ed25519.");
        for (String algorithm : List.of("EC", "RSA", "EdDSA")) {
            try {
                return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der));
            } catch (InvalidKeySpecException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    /** The JDK reads only PKCS#8, which is one of the older forms behind the name of its algorithm (RFC 5208). */
    private static byte[] toPkcs8(byte[] algorithm, byte[] key) {
        return element(SEQUENCE, VERSION_0, algorithm, element(OCTET_STRING, key));
    }

    /** The content of an ECPrivateKey's field [0], which names the curve (RFC 5915). */
    private static byte[] curveOf(byte[] key) {
        int at = contentStart(key, 0);
        while ((key[at] & 0xFF) != EC_PARAMETERS) {
            at = contentEnd(key, at);
        }
        return Arrays.copyOfRange(key, contentStart(key, at), contentEnd(key, at));
    }

    // In DER a length below 128 is one byte. Otherwise that byte's low bits count the bytes that hold the length.
    private static int contentStart(byte[] der, int at) {
        return at + 2 + (der[at + 1] < 0 ? der[at + 1] & 0x7F : 0);
    }

    private static int contentEnd(byte[] der, int at) {
        int start = contentStart(der, at);
        int length = Math.max(0, der[at + 1]);
        for (int i = at + 2; i < start; i++) {
            length = ((length << 8) | (der[i] & 0xFF)) & 0xFFFF;
        }
        return start + length;
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0xFF) {
            out.write(0x82);
            out.write(length >>> 8);
        } else if (length > 0x7F) {
            out.write(0x81);
        }
        out.write(length);
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }
}
