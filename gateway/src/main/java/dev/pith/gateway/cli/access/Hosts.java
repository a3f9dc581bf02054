package dev.pith.gateway.cli.access;

import dev.pith.io.cli.UserException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The name or address by which a device reaches the gateway, spelt as a certificate holds it. */
final class Hosts implements ITypeConverter<String> {
    private static final String LABEL = "[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?";
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern NAME = Pattern.compile("(?![\\d.]+$)(?:" + LABEL + "\\.){0,20}" + LABEL);
    private static final Pattern IPV4 = Pattern.compile("(?!0\\.)(?:" + OCTET + "\\.){3}" + OCTET);

    /** Bridges that only containers and virtual machines on this host can reach. */
    private static final Pattern INNER_NETWORK = Pattern.compile("(docker|br-|veth|virbr|lx[cd]br|cni|podman).*");

    @Override
    public String convert(String text) {
        String host = text.toLowerCase(Locale.ROOT).replaceAll("^\\[|]$|\\.$", "");
        if (NAME.matcher(host).matches() || IPV4.matcher(host).matches()) {
            return host;
        }
        try {
            // In brackets it is read as an IPv6 address, and never looked up.
            return InetAddress.getByName("[" + host + "]").getHostAddress();
        } catch (UnknownHostException e) {
            throw new TypeConversionException(
                    "it must be a host name or an address with no port, such as pith.example.org or 192.168.1.5.");
        }
    }

    /** The host for a device that was given none: the one added last, or else where the gateway listens. */
    static String guess(InetAddress bind, List<String> certified) throws SocketException {
        if (!certified.isEmpty()) {
            return certified.get(certified.size() - 1);
        }
        if (!bind.isAnyLocalAddress()) {
            return bind.getHostAddress();
        }
        return NetworkInterface.networkInterfaces()
                .filter(network -> !INNER_NETWORK.matcher(network.getName()).matches())
                .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
                .flatMap(NetworkInterface::inetAddresses)
                .filter(address -> address instanceof Inet4Address)
                .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
                .map(InetAddress::getHostAddress)
                .findFirst()
                .orElseThrow(() -> new UserException("This machine has no network address. Name one with --host."));
    }

    static boolean isLoopback(String host) {
        return host.equals("localhost") || host.startsWith("127.");
    }
}
