package dev.pith.gateway.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.output.Samples;
import dev.pith.gateway.output.StoredFleet;
import dev.pith.testing.Await;
import java.io.BufferedReader;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class LiveTest {
    private StoredFleet fleet;
    private Site site;

    @BeforeEach
    void start(@TempDir Path folder) {
        fleet = new StoredFleet(folder);
        site = new Site(fleet.readings());
    }

    @AfterEach
    void stop() {
        site.close();
        fleet.close();
    }

    @Test
    void sendsOnlyTheNewRowsThatWereAskedFor() throws Exception {
        fleet.add("shed", Samples.awkward());
        HttpResponse<InputStream> feed = open("?device=shed&stream=meter");
        assertTrue(feed.headers().firstValue("Content-Type").orElseThrow().startsWith("text/event-stream"));
        fleet.add("barn", Samples.awkward());
        fleet.add("shed", Samples.counting(0, 1));
        String rowsAsTheRouteGivesThem = site.text("/api/v1/devices/shed/streams/meter/rows");
        fleet.add("shed", Samples.awkward());

        try (BufferedReader events = new BufferedReader(new InputStreamReader(feed.body(), UTF_8))) {
            String first = events.lines()
                    .filter(line -> line.startsWith("data: "))
                    .findFirst()
                    .orElseThrow();
            assertEquals("data: " + rowsAsTheRouteGivesThem.strip(), first);
        }
    }

    @Test
    void oneFeedTooManyIsRefusedUntilAListenerLeaves() throws Exception {
        List<InputStream> feeds = new ArrayList<>();
        while (feeds.size() < Api.MAX_LIVE_FEEDS) {
            HttpResponse<InputStream> feed = open("");
            assertEquals(200, feed.statusCode());
            feeds.add(feed.body());
        }
        Site.assertRefused(429, "busy", "32 live feeds", site.get("/api/v1/live"));
        assertEquals(200, site.get("/api/v1/devices").statusCode());

        feeds.get(0).close();
        Await.until("the slot is free again", () -> open("").statusCode() == 200);
    }

    private HttpResponse<InputStream> open(String query) throws Exception {
        return site.send("GET", "/api/v1/live" + query, BodyHandlers.ofInputStream());
    }
}
