package dev.pith.gateway.output;

import dev.pith.io.settings.Settings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** The {@code [output]} table. Reading it connects to nothing. */
public final class OutputSettings {
    /** By the name of each one's cursor. */
    final Map<String, Destination.Opener> destinations = new LinkedHashMap<>();

    final boolean latestValuesInMetrics;

    private OutputSettings(Settings table) {
        readEach(table, "mqtt", MqttDestination::read);
        readEach(table, "influxdb", InfluxDestination::read);
        latestValuesInMetrics = table.table("prometheus").bool("latest-values").orElse(false);
    }

    public static OutputSettings read(Settings table) {
        return new OutputSettings(table);
    }

    private void readEach(Settings outputs, String kind, Function<Settings, Destination.Opener> reader) {
        for (Settings table : outputs.tables(kind)) {
            String name = table.string("name").orElse(kind);
            if (!name.matches("[\\w.-]{1,64}")) {
                throw table.error("name", "must be 1 to 64 letters, digits, dots, hyphens or underscores.");
            }
            if (destinations.put(name, reader.apply(table)) != null) {
                throw table.error(
                        "Two outputs are named " + name + ". Give this one its own, as in name = \"second\".");
            }
        }
    }
}
