package dev.pith.io.csv;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.NumberCell.Evidence;
import java.util.List;

/** Settles whether 1,234 and 1.234 are fractions: by the other cells of their column, or else by the other columns. */
final class DecimalMarks {
    private final Layout layout;
    private final CsvOptions options;
    private final boolean points;
    private final boolean commas;
    private final boolean unclearPoints;
    private final boolean unclearCommas;

    DecimalMarks(List<ColumnSurvey> columns, Layout layout, CsvOptions options) {
        this.layout = layout;
        this.options = options;
        points = any(columns, Evidence.POINT);
        commas = any(columns, Evidence.COMMA);
        unclearPoints = any(columns, Evidence.UNCLEAR_POINT);
        unclearCommas = any(columns, Evidence.UNCLEAR_COMMA);
    }

    /** Whether the file as a whole has decimal commas. Semicolons between cells are a sign of them. */
    boolean isComma() {
        if (options.decimalMark != null) {
            return options.decimalMark == CsvOptions.DecimalMark.COMMA;
        }
        return points == commas
                ? layout.separator() == Separator.SEMICOLON && (commas || !unclearPoints || unclearCommas)
                : commas;
    }

    boolean isComma(ColumnSurvey column) {
        if (options.decimalMark != null || column.unclearExample().isEmpty()) {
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
        throw new UserException(layout.fileName() + " does not show whether " + Words.quote(column.unclearExample())
                + " in " + Words.quote(layout.name(column.column())) + " has decimals or thousands."
                + " Give --decimal-mark comma or --decimal-mark point.");
    }

    /** Empty where no number has a mark. */
    String describe() {
        if (!points && !commas && !unclearPoints && !unclearCommas) {
            return "";
        }
        if (points && commas) {
            return "decimal points and commas";
        }
        boolean assumed = !points && !commas && options.decimalMark == null && layout.separator() != Separator.COMMA;
        return (isComma() ? "decimal commas" : "decimal points") + (assumed ? " assumed (see --decimal-mark)" : "");
    }

    private static boolean any(List<ColumnSurvey> columns, Evidence evidence) {
        return columns.stream().anyMatch(column -> column.has(evidence));
    }
}
