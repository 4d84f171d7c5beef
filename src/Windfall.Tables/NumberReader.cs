using System.Globalization;
using System.Runtime.CompilerServices;

namespace Windfall.Tables;

/// <summary>
/// Reads the numbers of one file, with decimal points or commas. A cell such as <c>1,234</c> could have either a decimal mark or
/// a thousands mark; it is read as decimal until <see cref="Settle"/> has weighed what the file's other numbers show.
/// </summary>
/// <param name="pointIsUsual">Whether <c>1.234</c> needs no other cell to vouch for it.</param>
/// <param name="thousandsMark">The mark that is known to group thousands, if any.</param>
/// <param name="isMixed">Whether the file is known to have both decimal marks.</param>
internal sealed class NumberReader(bool pointIsUsual, char thousandsMark = '\0', bool isMixed = false)
{
    private const int ExactDigits = 15;
    private const int LongestNumber = 64;
    private const string Spacers = " '’\u00A0\u202F\u2009";
    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    private static readonly string[] GapMarks =
        ["n/e", "n.e.", "n/a", "na", "n.a.", "nd", "#n/a", "nan", "null", "none", "-", "–", "—", "--", "?"];

    private readonly Mark point = new('.', "point") { IsDecimal = isMixed };
    private readonly Mark comma = new(',', "comma") { IsDecimal = isMixed };

    public static bool IsGap(ReadOnlySpan<char> cell) => GapMarks.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase);

    /// <summary>The quick way for nearly every cell: few digits, and no mark but one that is already known to be decimal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadPlain(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        var start = cell is ['-', ..] ? 1 : 0;
        var (digits, mark) = (0L, -1);
        for (var i = start; i < cell.Length; i++)
        {
            var digit = (uint)(cell[i] - '0');
            if (digit <= 9)
                digits = digits * 10 + digit;
            else if (mark < 0 && (cell[i] == '.' ? point.IsDecimal : cell[i] == ',' && comma.IsDecimal))
                mark = i;
            else
                return false;
        }

        var count = cell.Length - start - (mark < 0 ? 0 : 1);
        // While both marks are in use, each doubtful cell must be seen.
        if (count is 0 or > ExactDigits || (point.IsDecimal && comma.IsDecimal))
            return false;
        // Both operands are exact, so the quotient is correctly rounded (Clinger 1990).
        value = (start == 1 ? -digits : digits) / PowersOfTen[mark < 0 ? 0 : cell.Length - mark - 1];
        return true;
    }

    /// <summary>Reads a table, and again if its numbers show that a mark was mistaken.</summary>
    public static Table ReadUntilSettled(Place file, bool pointIsUsual, TableRequest request, InputLog log, Func<NumberReader, Table> read)
    {
        var settings = log.Settings.For(file.File);
        var reader = new NumberReader(pointIsUsual, !settings.IsMarkCertain ? '\0' : settings.DecimalMark == ',' ? '.' : ',');
        while (true)
        {
            var table = read(reader);
            if (reader.Settle(file, settings.DecimalMark ?? request.DecimalMark(), log) is not { } wiser)
                return table;
            reader = wiser;
        }
    }

    /// <summary>What to say of a cell that is no number.</summary>
    public static string Complaint(ReadOnlySpan<char> cell) => $"{Wording.Quote(cell)} is not a number. " + (
        cell.EndsWith('%') ? "Write a share, such as 0.45 for 45 percent."
        : IsGap(cell) ? "Give the value, or leave the cell empty for the default."
        : "Write digits only, with no unit.");

    // Null if every cell was read rightly; otherwise the reader to read the file again with.
    private NumberReader? Settle(Place file, char? stated, InputLog log)
    {
        if (thousandsMark != '\0')
            return null;
        // The quick way may have passed over doubtful cells before the second mark turned up.
        if (point.IsDecimal && comma.IsDecimal && !isMixed)
            return new NumberReader(pointIsUsual, isMixed: true);
        if (comma.IsDecimal)
            log.Guess(file, point.IsDecimal ? "Numbers have both decimal commas and decimal points." : "Numbers have decimal commas.");
        foreach (var (mark, other) in new[] { (comma, point), (point, comma) })
        {
            if (mark.Doubtful is not { } text || (!other.IsDecimal && (mark.IsDecimal || (mark == point && pointIsUsual))))
                continue;
            var (whole, fraction) = (text.Replace($"{mark.Sign}", "", StringComparison.Ordinal), text.Replace(',', '.'));
            if (mark.IsDecimal || !other.IsDecimal)
            {
                if (stated is not null)
                    return new NumberReader(pointIsUsual, stated == ',' ? '.' : ',');
                throw new InputException(
                    mark.DoubtfulPlace,
                    $"'{text}' is ambiguous: the {mark.Name} could be a decimal mark or a thousands separator, and the file's other "
                    + $"numbers do not settle it. Write {whole} or {text}0."
                    + log.Settings.Advice(file.File, "decimal = \"comma\" or \"point\"", isForAll: true));
            }

            var sentence = $"'{text}' is read as {whole}, not {fraction}, since other numbers in the file have a decimal {other.Name}.";
            if (mark.GroupsThousands)
                log.Guess(mark.DoubtfulPlace!, sentence);
            else
                log.Warn(mark.DoubtfulPlace!, sentence);
            return new NumberReader(pointIsUsual, mark.Sign);
        }

        return null;
    }

    public bool TryRead(ReadOnlySpan<char> cell, in CellPlace place, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > LongestNumber || cell.Contains('\0'))
            return false;
        var sign = cell[0] is '-' or '−' or '–' ? -1 : 1;
        var body = sign < 0 || cell[0] == '+' ? cell[1..] : cell;
        value = sign * double.PositiveInfinity;
        if (body.Equals("inf", StringComparison.OrdinalIgnoreCase) || body.Equals("infinity", StringComparison.OrdinalIgnoreCase))
            return true;

        var last = body.LastIndexOfAny('.', ',');
        var mark = last < 0 ? null : body[last] == '.' ? point : comma;
        var isDoubtful = mark is not null && body.Length == last + 4 && body.IndexOf(mark.Sign) == last && IsGrouped(body, mark.Sign);
        var hasFraction = mark is not null && body.IndexOf(mark.Sign) == last && !(isDoubtful && mark.Sign == thousandsMark);
        var whole = hasFraction ? body[..last] : body;
        var group = whole.IndexOfAny(".," + Spacers) is >= 0 and var at ? whole[at] : '\0';
        if (group != '\0' && !IsGrouped(whole, group))
            return false;

        Span<char> plain = stackalloc char[body.Length];
        var length = 0;
        for (var i = 0; i < body.Length; i++)
        {
            if (i >= whole.Length || body[i] != group)
                plain[length++] = hasFraction && i == last ? '.' : body[i];
        }

        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out value) || !double.IsFinite(value))
            return false;
        value *= sign;

        if (isDoubtful && mark!.Doubtful is null)
            (mark.Doubtful, mark.DoubtfulPlace) = (cell.ToString(), place.ToPlace());
        if (!isDoubtful && hasFraction)
            mark!.IsDecimal = true;
        if (!isDoubtful && group is '.' or ',')
        {
            var (grouping, other) = group == '.' ? (point, comma) : (comma, point);
            grouping.GroupsThousands = other.IsDecimal = true;
        }

        return true;
    }

    // One to three digits that do not start with 0, then groups of exactly three.
    private static bool IsGrouped(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length % 4 == 0 || text[0] == '0')
            return false;
        for (var i = 0; i < text.Length; i++)
        {
            if ((text.Length - i) % 4 == 0 ? text[i] != mark : !char.IsAsciiDigit(text[i]))
                return false;
        }

        return true;
    }

    /// <summary>What the file has shown so far of one mark's use.</summary>
    private sealed class Mark(char sign, string name)
    {
        public char Sign { get; } = sign;

        public string Name { get; } = name;

        public bool IsDecimal { get; set; }

        public bool GroupsThousands { get; set; }

        /// <summary>The first cell in which the mark could be either.</summary>
        public string? Doubtful { get; set; }

        public Place? DoubtfulPlace { get; set; }
    }
}
