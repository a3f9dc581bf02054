package dev.pith.gateway.access;

import dev.pith.io.tls.Pem;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/** A certificate and its key, on the curve P-256, which makes for the shortest handshakes that every client knows. */
record Identity(X509Certificate certificate, PrivateKey key) {
    // Valid at any time (RFC 5280, 4.1.2.5). A Pi that boots in 1970 must reach the gateway to learn the time, and a
    // fleet in the field must not fall silent on a date that nobody remembers.
    private static final Instant FIRST_DAY = Instant.EPOCH;
    private static final Instant LAST_DAY = Instant.parse("9999-12-31T23:59:59Z");

    private static final SecureRandom RANDOM = new SecureRandom();

    static Identity newAuthority() throws IOException {
        try {
            KeyPair keys = newKeys();
            X500Principal name = new X500Principal("CN=Pith " + HexFormat.of().toHexDigits(RANDOM.nextInt()));
            X509v3CertificateBuilder draft = draft(name, name, keys)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign))
                    .addExtension(
                            Extension.subjectKeyIdentifier,
                            false,
                            new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
            return new Identity(sign(draft, keys.getPrivate()), keys.getPrivate());
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw cannotSign(e);
        }
    }

    /** A server's identity, signed by this one. */
    Identity issue(List<String> hosts) throws IOException {
        GeneralName[] names = hosts.stream()
                .map(host ->
                        new GeneralName(IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName, host))
                .toArray(GeneralName[]::new);
        try {
            KeyPair keys = newKeys();
            X509v3CertificateBuilder draft = draft(
                            certificate.getSubjectX500Principal(), new X500Principal("CN=Pith gateway"), keys)
                    .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names))
                    .addExtension(
                            Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
                    .addExtension(
                            Extension.authorityKeyIdentifier,
                            false,
                            new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(certificate.getPublicKey()));
            return new Identity(sign(draft, key), keys.getPrivate());
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw cannotSign(e);
        }
    }

    List<String> hosts() throws IOException {
        try {
            return Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.<List<?>>of()).stream()
                    .map(typeAndName -> String.valueOf(typeAndName.get(1)))
                    .toList();
        } catch (GeneralSecurityException e) {
            throw new IOException("The broker's certificate is damaged", e);
        }
    }

    String toPem() {
        return Pem.encode(certificate) + Pem.encode(key);
    }

    @Override
    public String toString() {
        return certificate.getSubjectX500Principal().getName();
    }

    private static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec("secp256r1"));
        return generator.generateKeyPair();
    }

    private static X509v3CertificateBuilder draft(X500Principal issuer, X500Principal subject, KeyPair keys) {
        BigInteger serial = new BigInteger(96, RANDOM).add(BigInteger.ONE);
        return new JcaX509v3CertificateBuilder(
                issuer, serial, Date.from(FIRST_DAY), Date.from(LAST_DAY), subject, keys.getPublic());
    }

    private static X509Certificate sign(X509v3CertificateBuilder draft, PrivateKey signer)
            throws GeneralSecurityException, OperatorCreationException {
        return new JcaX509CertificateConverter()
                .getCertificate(draft.build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer)));
    }

    private static IOException cannotSign(Exception cause) {
        return new IOException("Cannot make a certificate: " + cause.getMessage(), cause);
    }
}
