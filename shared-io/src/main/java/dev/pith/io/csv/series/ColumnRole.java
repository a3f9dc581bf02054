package dev.pith.io.csv.series;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column's name says of its part in a table with a line for each sensor. */
enum ColumnRole {
    /** Such as "value", which adds nothing to a sensor's name. */
    VALUE("value|val|v|state|reading|wert|messwert|valeur|valor|data|payload"),
    UNIT("units?|uom|(?:.* )?unit of measure(?:ment)?|einheit|eenheid|unidad|unit\u00E9"),
    /** Names a sensor even with a number. */
    SENSOR_ID("(?:" + Words.SOURCES + ") ?(?:id|no|nr|num|number|sn|serial)"),
    /** Names a sensor if it holds text. If it holds numbers, those may be readings. */
    SENSOR("(?:.* )?(?:" + Words.SOURCES + "|" + Words.LABELS + ")(?: ?(?:name|id|key|type|code))?"),
    /** May count the lines or name a sensor. */
    ID("(?:.* )?(?:id|uuid)|index|row|rowid"),
    /** Describes a reading, whatever it comes from. */
    STATUS("(?:.* )?(?:status|state|event|mode|dir|direction|quality|flags?|message|comment|notes?|level|condition)"),
    UNKNOWN(".*");

    private static final Pattern SURE =
            Pattern.compile("(?:" + Words.SOURCES + ")(?: ?(?:id|no|nr|num|number|sn|serial|name"
                    + "|key|code|mac|address))?|(?:friendly )?name|id|uuid|topic|model|room|host|hostname|mac|address|serial|pid"
                    + "|.* (?:sensor|device|node|station) ?(?:id|name)"
                    + "|(?:metric|measurement|field|variable|parameter|param|signal|quantity)(?: ?name)?");

    private final Pattern names;

    ColumnRole(String names) {
        this.names = Pattern.compile(names, Pattern.DOTALL);
    }

    static ColumnRole of(String name) {
        String words = words(name);
        return Stream.of(values())
                .filter(role -> role.names.matcher(words).matches())
                .findFirst()
                .orElseThrow();
    }

    /** Whether the whole name is a word for a source, as "sensor" is and "precip_type" is not. */
    static boolean isSureSource(String name) {
        return SURE.matcher(words(name)).matches();
    }

    private static String words(String name) {
        return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[-_. ]+", " ").strip().toLowerCase(Locale.ROOT);
    }

    boolean namesSensors() {
        return this == SENSOR || this == SENSOR_ID;
    }

    private static final class Words {
        static final String SOURCES =
                "sensor|device|node|station|stations|stn|mote|channel|probe|meter|item|entity|metadata"
                        + "|statistic|logger|tag|source|site|feed|point|series|inverter|machine|location|kanal";
        static final String LABELS = "name|tags|topic|metric|measurement|field|variable|parameter|param|signal|quantity"
                + "|element|model|room|host|hostname|mac|address|serial|type|key|pid|attribute|property";
    }
}
