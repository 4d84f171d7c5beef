using System.Globalization;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Rows that stand for months: with a year, as in <c>2030-01</c>, or with none.</summary>
internal static class Months
{
    private static readonly string[] Formats =
        ["yyyy-MM", "yyyy/MM", "yyyy'M'MM", "yyyy-'M'MM", "MM/yyyy", "MMM yyyy", "MMMM yyyy", "MMM-yyyy"];

    private static readonly string[] InAnyYear = ["yyyy M", "yyyy M'.0'", "yyyy MMM", "yyyy MMMM"];

    /// <summary>The first day of the month that a label names; null if it names none.</summary>
    public static string? FirstDay(string label) => label.Length is >= 7 and <= 14
        && DateTime.TryParseExact(label, Formats, CultureInfo.InvariantCulture, default, out var day)
        ? day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : null;

    public static bool HasNoYear(TimeHeadings time) =>
        time.Roles.Where(role => role != TimeRole.None).SequenceEqual([TimeRole.Month]);

    /// <summary>The rows once for each year, with spans of dates in place of the months, so that a missing month is a gap.</summary>
    public static (Table Table, TimeHeadings Time) Repeat(Table table, TimeHeadings time, Range years)
    {
        var (column, count) = (Array.IndexOf(time.Roles, TimeRole.Month), years.End.Value - years.Start.Value);
        int Month(string cell, int row) =>
            DateTime.TryParseExact($"2000 {cell}", InAnyYear, CultureInfo.InvariantCulture, default, out var day)
                ? day.Month
                : throw new InputException(table.PlaceOf(row, column), $"{Wording.Quote(cell)} is no month. Write 1 to 12.");
        int[] months = [.. table.Texts[column]!.Select(Month)];
        T[]? Repeated<T>(T[]? cells) => cells is null ? null : [.. Enumerable.Repeat(cells, count).SelectMany(all => all)];
        var texts = Array.ConvertAll(table.Texts, Repeated);
        texts[column] =
        [
            .. from year in Enumerable.Range(years.Start.Value, count)
               from month in months
               let first = new DateTime(year, month, 1)
               select FormattableString.Invariant($"{first:yyyy-MM-dd} - {first.AddMonths(1):yyyy-MM-dd}"),
        ];
        return (table with { Lines = Repeated(table.Lines)!, Texts = texts, Numbers = Array.ConvertAll(table.Numbers, Repeated) },
            time.WithDatesIn(column));
    }
}
