package dev.pith.gateway.web;

import dev.pith.gateway.web.Refusal.Kind;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may ask, and tells browsers what a page of ours may do. */
final class Guard {
    private static final String PASS_COOKIE = "pith-pass";
    private static final String BEARER = "Bearer ";
    private static final Pattern LOOPBACK = Pattern.compile("(.+\\.)?localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
            "X-Content-Type-Options",
            "nosniff",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Referrer-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private final HttpSettings settings;
    private final @Nullable Token token;
    private final List<String> machineNames;

    Guard(HttpSettings settings) {
        this.settings = settings;
        token = settings.token() == null ? null : new Token(settings.token().reveal());
        // Anybody on the network can claim such a name, so it is good only where a token guards the data too.
        machineNames = token == null ? List.of() : machineNames();
    }

    /** Runs before every request. It keeps other web sites from using a visitor's browser to reach the gateway. */
    void checkSource(Context context) {
        HEADERS.forEach(context::header);
        String host = header(context, "Host").toLowerCase(Locale.ROOT);
        if (!answersTo(withoutPort(host))) {
            throw new Refusal(
                    Kind.FORBIDDEN,
                    "This gateway does not answer to the host name \"" + withoutPort(host)
                            + "\". If that is its name, add it to hosts in the [http] table of its settings.");
        }
        if (comesFromAnotherSite(context, host)) {
            throw new Refusal(
                    Kind.FORBIDDEN, "Pages from another origin may not use this gateway. Call it from a server.");
        }
    }

    /** Runs before every route that tells anything about the fleet. */
    void checkToken(Context context) {
        if (token == null) {
            return;
        }
        String authorization = header(context, "Authorization");
        if (authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            if (!token.matches(authorization.substring(BEARER.length()).strip())) {
                throw new Refusal(Kind.UNAUTHORIZED, "That is not this gateway's token.");
            }
        } else if (!token.acceptsPass(Objects.requireNonNullElse(context.cookie(PASS_COOKIE), ""), Instant.now())) {
            throw new Refusal(
                    Kind.UNAUTHORIZED,
                    "This gateway needs its token. Send the header \"Authorization: Bearer TOKEN\".");
        }
    }

    /** Swaps the token for a cookie that scripts cannot read, and that a plain download link carries too. */
    void signIn(Context context) {
        checkToken(context);
        if (token != null) {
            boolean secure =
                    context.req().isSecure() || header(context, "Origin").startsWith("https:");
            context.header(
                    "Set-Cookie",
                    PASS_COOKIE + "=" + token.issuePass(Instant.now()) + "; Max-Age=" + Token.PASS_LIFETIME.toSeconds()
                            + "; HttpOnly; SameSite=Strict" + (secure ? "; Secure" : ""));
        }
        context.status(204);
    }

    /** A name that somebody else controls could be pointed at this machine (DNS rebinding). An address cannot. */
    private boolean answersTo(String name) {
        return settings.hosts().contains(name)
                || machineNames.contains(name)
                || LOOPBACK.matcher(name).matches()
                || (!settings.bind().isLoopbackAddress()
                        && ADDRESS.matcher(name).matches());
    }

    /** From the kernel, since {@code InetAddress} would wait for a name server. */
    private static List<String> machineNames() {
        try {
            String name = Files.readString(Path.of("/proc/sys/kernel/hostname"))
                    .strip()
                    .toLowerCase(Locale.ROOT);
            return List.of(name, name + ".local");
        } catch (IOException notLinux) {
            return List.of();
        }
    }

    private boolean comesFromAnotherSite(Context context, String host) {
        String site = header(context, "Sec-Fetch-Site");
        if (site.equals("same-origin")) {
            return false; // The browser's own word, which also holds behind a proxy that rewrites Host.
        }
        String origin = header(context, "Origin").toLowerCase(Locale.ROOT);
        if (!origin.isEmpty()) {
            return !origin.equals("http://" + host) && !origin.equals("https://" + host);
        }
        // Images and scripts are fetched without an Origin. Following a link here is fine.
        return site.endsWith("-site") && !header(context, "Sec-Fetch-Dest").equals("document");
    }

    private static String withoutPort(String host) {
        return host.replaceFirst(":\\d*$", "");
    }

    private static String header(Context context, String name) {
        return Objects.requireNonNullElse(context.header(name), "");
    }
}
