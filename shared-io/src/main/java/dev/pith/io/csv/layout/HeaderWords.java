package dev.pith.io.csv.layout;

import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the lines of a header that describe the columns from the one that names them. */
final class HeaderWords {
    /** In small letters, as headers are careless of their case. RH is left out, being the usual name for humidity. */
    private static final Set<String> UNITS = Stream.concat(
                    Units.SYMBOLS.stream().filter(unit -> !unit.equals("RH")),
                    setOf("-,%,us,sec,second,min,h,hr,mn,dy,mo,yr,ts,rn,utc,deg c,deg f,deg,degt,degrees,celsius"
                                    + ",kv,volt,volts,amps,va,var,mwh,mb,inhg,in,ft,nmi,meters,mph,kts,knots,n,nm,l"
                                    + ",ohm,psu,ntu,%rh,percent,pct")
                            .stream())
            .map(unit -> unit.toLowerCase(Locale.ROOT))
            .collect(Collectors.toUnmodifiableSet());

    private static final Pattern UNIT_FORMS = Pattern.compile(
            "[\\[(].*[\\])]|\u00B0.?|\\p{L}{1,4}/\\S{1,4}|(?i:(?:dd|mm|yy|yyyy|hh)(?:[-/.: T]?(?:dd|mm|yy|hh|ss))+)");

    /** How a value was taken, or how it is stored. */
    private static final Set<String> KINDS = setOf("analog,analogue,digital,counter,status,avg,smp,tot,min,max,std,wvc"
            + ",float,double,int,integer,long,string,bool,boolean,numeric");

    /** The width and type of a column, as in 14n. */
    private static final Pattern FORMAT = Pattern.compile("\\d{1,2}[sdn]");

    /** Columns that a logger fills only when something happens, and may leave off a line otherwise. */
    private static final Pattern REMARK = Pattern.compile(
            "(?i)(?:comment|note|remark|event|marker|annotation|kommentar|bemerkung|serial number)s?"
                    + "|(?:coupler \\w+|host connect\\w*|stopped|started|end of file|bad battery|button \\w+)(?: \\(.*)?");

    private HeaderWords() {}

    /** Whether a line is one of units: it has no times, and much of it is in brackets or is a common unit. */
    static boolean isUnits(CsvLine line) {
        List<String> filled = filled(line);
        long units = filled.stream()
                .filter(cell -> UNITS.contains(cell.toLowerCase(Locale.ROOT))
                        || UNIT_FORMS.matcher(cell).matches())
                .count();
        return units > 0
                && 3 * units >= filled.size()
                && filled.stream()
                        .noneMatch(
                                cell -> !cell.equals("1") && CellKind.of(cell).isValue());
    }

    static boolean isKinds(CsvLine line) {
        List<String> filled = filled(line);
        return !filled.isEmpty()
                && (filled.stream().allMatch(cell -> KINDS.contains(cell.toLowerCase(Locale.ROOT)))
                        || filled.stream().allMatch(FORMAT.asMatchPredicate()));
    }

    static boolean isRule(CsvLine line) {
        String text = line.text();
        return (text.contains("---") || text.contains("===")) && text.matches("[-=+|:#\\s]*+");
    }

    /** The number of a header's cells without the empty ones and the remarks at its end. */
    static int widthWithoutRemarks(CsvLine header) {
        int width = header.usedWidth();
        while (width > 2 && REMARK.matcher(header.cell(width - 1)).matches()) {
            width--;
        }
        return width;
    }

    private static List<String> filled(CsvLine line) {
        return line.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    }

    private static Set<String> setOf(String words) {
        return Set.of(words.split(",", -1));
    }
}
