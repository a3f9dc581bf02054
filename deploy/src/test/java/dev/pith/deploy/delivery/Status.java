package dev.pith.deploy.delivery;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pith.deploy.fixture.GatewayProcess;
import java.io.IOException;
import java.net.http.HttpResponse;

/** What a gateway says of a device. */
final class Status {
    private static final ObjectMapper JSON = new ObjectMapper();

    private Status() {}

    /** One of its counts, which is 0 until the device is known. */
    static long count(GatewayProcess gateway, String device, String field) throws IOException, InterruptedException {
        HttpResponse<String> response = gateway.request("/api/v1/devices/" + device);
        return response.statusCode() == 404
                ? 0
                : JSON.readTree(response.body()).required(field).asLong();
    }
}
