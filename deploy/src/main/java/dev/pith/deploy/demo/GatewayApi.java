package dev.pith.deploy.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.util.HashMap;
import java.util.Map;

/** Asks the demo's gateway through the same routes that anyone else would use. */
final class GatewayApi {
    private static final int TIMEOUT_MILLIS = 60_000;

    private final ObjectMapper json = new ObjectMapper();
    private final URI address;

    GatewayApi(int port) {
        address = URI.create("http://127.0.0.1:" + port + "/");
    }

    URI dashboard() {
        return address;
    }

    boolean isReady() {
        try {
            get("healthz");
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }

    Map<String, Traffic> trafficByDevice() throws IOException {
        Map<String, Traffic> traffic = new HashMap<>();
        for (JsonNode device : json.readTree(get("api/v1/devices"))) {
            traffic.put(
                    device.required("name").asText(),
                    new Traffic(
                            device.required("rows").asLong(),
                            device.required("bytes").asLong(),
                            device.required("jsonBytes").asLong()));
        }
        return traffic;
    }

    private byte[] get(String route) throws IOException {
        URLConnection connection = address.resolve(route).toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        try (InputStream body = connection.getInputStream()) {
            return body.readAllBytes();
        }
    }
}
