using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Facets;

/// <summary>
/// Chooses the bounds of a histogram's buckets, at round times, days, weeks, months or years in a time zone. Times are Unix seconds.
/// </summary>
/// <remarks>
/// Bucket widths are tried from one second upwards, first in seconds and then in months. The first that needs few enough buckets is used.
/// </remarks>
internal sealed class TimeBounds(DataType type, DateTimeZone zone, IsoDayOfWeek weekStart)
{
    private const int Hour = 3600;
    private const int Day = 24 * Hour;

    // NodaTime ends at the year 9999 and PostgreSQL does not, but the calendar repeats every 400 years.
    private const long Cycle = 146_097L * Day;
    private const long Year9000 = 221_845_392_000;

    // Just inside the range of PostgreSQL's timestamps, so that the bucket around each can still be written.
    private const long Earliest = -210_866_803_200 + (45L * Day);
    private const long Latest = 9_224_318_016_000 - (400L * Day);

    private static readonly int[] SecondSteps = [1, 5, 15, 60, 300, 900, Hour, 3 * Hour, 6 * Hour, Day, 7 * Day];
    private static readonly int[] MonthSteps =
        [1, 3, .. Enumerable.Range(0, 8).SelectMany(power => new[] { 12, 24, 60 }.Select(months => months * (int)Math.Pow(10, power)))];

    /// <summary>
    /// The bounds, as PostgreSQL's text, for the narrowest buckets that stay within the maximum count. The last is after <c>max</c>.
    /// </summary>
    public List<string> Of(long min, long max, int maxBuckets)
    {
        if (type.Kind is not FieldType.Date)
        {
            min = Math.Min(min, Latest);
        }

        max = Math.Max(max, Earliest);
        var minOffset = OffsetAt(min);
        var maxOffset = OffsetAt(max);

        // 1970 began on a Thursday.
        var firstWeek = (weekStart - IsoDayOfWeek.Thursday) * Day;

        List<string>? Divide(long low, long high, long step, Func<long, string> format)
        {
            var first = Floor(low, step);
            var last = Floor(high, step);
            if (last - first >= maxBuckets)
            {
                return null;
            }

            return [.. Enumerable.Range(0, (int)(last - first) + 2).Select(index => format((first + index) * step)).Distinct()];
        }

        List<string>? DivideBySeconds(int step)
        {
            if (step >= Day)
            {
                return Divide(min + minOffset - firstWeek, max + maxOffset - firstWeek, step, time => Format(time + firstWeek, ""));
            }

            // Buckets shorter than a day are of equal length, so they stay on round local times only if the zone's offset changes
            // by whole buckets.
            if (type.Kind is FieldType.Date || (maxOffset - minOffset) % step != 0)
            {
                return null;
            }

            return Divide(min + minOffset, max + minOffset, step, time => Format(time - minOffset, "Z"));
        }

        var bySeconds = SecondSteps.Select(DivideBySeconds);
        var byMonths = MonthSteps.Select(step => Divide(MonthOf(min + minOffset), MonthOf(max + maxOffset), step, StartOf));
        return bySeconds.Concat(byMonths).First(bounds => bounds is not null)!;
    }

    private static long Floor(long number, long step) => (number / step) - (number % step < 0 ? 1 : 0);

    /// <summary>Moves a time back by whole 400-year cycles into NodaTime's range, and says by how many years.</summary>
    private static (Instant Time, long YearsLater) Split(long seconds)
    {
        var cycles = Math.Max(seconds - Year9000, 0) / Cycle;
        return (Instant.FromUnixTimeSeconds(seconds - (cycles * Cycle)), cycles * 400);
    }

    private static long MonthOf(long seconds)
    {
        var (time, yearsLater) = Split(seconds);
        return ((time.InUtc().Year + yearsLater) * 12) + time.InUtc().Month - 1;
    }

    private int OffsetAt(long seconds) => type.Kind is FieldType.Timestamptz ? zone.GetUtcOffset(Split(seconds).Time).Seconds : 0;

    private string StartOf(long month) => InYear(Floor(month, 12), $"{month - (12 * Floor(month, 12)) + 1:00}-01T00:00");

    private string Format(long seconds, string offset)
    {
        var (time, yearsLater) = Split(seconds);
        var rest = time.ToString("MM'-'dd'T'HH':'mm':'ss", CultureInfo.InvariantCulture);
        return InYear(time.InUtc().Year + yearsLater, type.Kind is FieldType.Timestamptz ? rest + offset : rest);
    }

    // A bound that the type cannot hold is replaced by the end of the type's range.
    private string InYear(long year, string rest)
    {
        var maxYear = type.Kind is FieldType.Date ? 5_874_897 : 294_275;
        if (year > maxYear)
        {
            return "infinity";
        }

        if (year < -4712)
        {
            return "4714-11-24 00:00:00+00 BC";
        }

        var iso = string.Create(CultureInfo.InvariantCulture, $"{year:+0000;-0000}-{rest}");
        return ((Literal)DateTimeParser.Parse(InputValue.Of(iso, InputPath.Root), type, zone)).Text;
    }
}
