package dev.pith.io.csv.channels;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.Separator;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.text.NumberCell.Evidence;
import dev.pith.io.text.Wording;
import java.util.List;
import java.util.regex.Pattern;

/** Settles whether 1,234 and 1.234 are fractions: by the other cells of their column, or else by the other columns. */
public final class DecimalMarks {
    /** As NOAA's ISD has 15.0 degrees of quality 5: +0150,5. */
    private static final Pattern WITH_QUALITY_CODE = Pattern.compile("[-+]0\\d{3},\\d");

    private final TableLayout layout;
    private final CsvOptions options;
    private final boolean points;
    private final boolean commas;
    private final boolean unclearPoints;
    private final boolean unclearCommas;

    public DecimalMarks(List<ColumnSurvey> columns, TableLayout layout, CsvOptions options) {
        this.layout = layout;
        this.options = options;
        points = any(columns, Evidence.POINT);
        commas = any(columns, Evidence.COMMA);
        unclearPoints = any(columns, Evidence.UNCLEAR_POINT);
        unclearCommas = any(columns, Evidence.UNCLEAR_COMMA);
        if (commas && options.decimalMark() == null && layout.separator() == Separator.COMMA) {
            columns.forEach(column -> refuseQualityCodes(column.column()));
        }
    }

    private void refuseQualityCodes(int column) {
        layout.kinds().rows().stream()
                .map(row -> row.cell(column))
                .filter(WITH_QUALITY_CODE.asMatchPredicate())
                .findFirst()
                .ifPresent(cell -> {
                    throw new UserException(layout.fileName() + " has " + Wording.quote(cell) + " in "
                            + Wording.quote(layout.name(column)) + ", which looks like a value and a quality code."
                            + " Give each a column of its own; or, if it is one number, give --decimal-mark comma.");
                });
    }

    /** Whether the file as a whole has decimal commas. Semicolons between cells are a sign of them. */
    public boolean isComma() {
        if (options.decimalMark() != null) {
            return options.decimalMark() == CsvOptions.DecimalMark.COMMA;
        }
        return points == commas
                ? layout.separator() == Separator.SEMICOLON && (commas || !unclearPoints || unclearCommas)
                : commas;
    }

    public boolean isComma(ColumnSurvey column) {
        if (options.decimalMark() != null || column.unclearExample().isEmpty()) {
            return isComma();
        }
        if (column.has(Evidence.POINT) != column.has(Evidence.COMMA)) {
            return column.has(Evidence.COMMA);
        }
        boolean mixed = column.has(Evidence.POINT);
        if (!mixed && points != commas) {
            return commas;
        }
        boolean onlyPoints = !column.has(Evidence.UNCLEAR_COMMA);
        if (!mixed && onlyPoints && (layout.separator() == Separator.COMMA || !(commas || unclearCommas))) {
            return false;
        }
        if (!points && !unclearPoints && layout.separator() == Separator.SEMICOLON) {
            return true;
        }
        throw new UserException(layout.fileName() + " does not show whether " + Wording.quote(column.unclearExample())
                + " in " + Wording.quote(layout.name(column.column())) + " has decimals or thousands."
                + " Give --decimal-mark comma or --decimal-mark point.");
    }

    /** Empty where no number has a mark. */
    public String describe() {
        if (!points && !commas && !unclearPoints && !unclearCommas) {
            return "";
        }
        if (points && commas) {
            return "decimal points and commas";
        }
        boolean assumed = !points && !commas && options.decimalMark() == null && layout.separator() != Separator.COMMA;
        return (isComma() ? "decimal commas" : "decimal points") + (assumed ? " assumed (see --decimal-mark)" : "");
    }

    private static boolean any(List<ColumnSurvey> columns, Evidence evidence) {
        return columns.stream().anyMatch(column -> !column.isText() && column.has(evidence));
    }
}
