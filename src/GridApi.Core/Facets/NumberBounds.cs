using System.Globalization;
using System.Numerics;
using GridApi.Core.Schema;

namespace GridApi.Core.Facets;

/// <summary>
/// Chooses the bounds of a histogram's buckets, at multiples of 1, 2 or 5 times a power of ten. The arithmetic is exact for numbers of
/// any size.
/// </summary>
internal static class NumberBounds
{
    private static readonly int[] Factors = [1, 2, 5];

    /// <summary>The bounds for the narrowest buckets that stay within the maximum count. The last bound is above <c>max</c>.</summary>
    public static List<string> Of(string min, string max, DataType type, int maxBuckets)
    {
        var low = ExactDecimal.Parse(min);
        var high = ExactDecimal.Parse(max);
        var scale = Math.Min(low.Power, high.Power);
        var span = new ExactDecimal(high.Floor(1, scale) - low.Floor(1, scale), scale);
        var finest = FinestPower(type, Math.Max(low.Magnitude, high.Magnitude));
        var firstPower = span.Digits.IsZero ? Math.Min(scale, 0) : span.Magnitude - 4;

        // Widths are tried in ascending order, until one needs few enough buckets.
        for (var power = Math.Max(firstPower, finest); ; power++)
        {
            foreach (var factor in Factors)
            {
                var first = low.Floor(factor, power);
                var last = high.Floor(factor, power);
                if (last - first < maxBuckets)
                {
                    return [.. Enumerable.Range(0, (int)(last - first) + 2).Select(index => Format((first + index) * factor, power, type))];
                }
            }
        }
    }

    // The smallest power of ten for a bucket's width. Below it, the type could not tell neighbouring bounds apart.
    private static int FinestPower(DataType type, int magnitude) => type.Kind switch
    {
        FieldType.Integer => 0,
        FieldType.Float => type.Is("float4") ? Math.Max(magnitude - 6, -37) : Math.Max(magnitude - 15, -307),
        _ => -16_383,
    };

    private static string Format(BigInteger digits, int power, DataType type)
    {
        var text = digits.IsZero || type.Kind is FieldType.Integer
            ? (digits * BigInteger.Pow(10, Math.Max(power, 0))).ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{digits}e{power}");
        return type.Kind is not FieldType.Float ? text
            : Math.Max(double.Parse(text, CultureInfo.InvariantCulture), double.MinValue).ToString("R", CultureInfo.InvariantCulture);
    }

    /// <summary>An exact decimal number: <c>Digits</c> times ten to the <c>Power</c>.</summary>
    private readonly record struct ExactDecimal(BigInteger Digits, int Power)
    {
        public int Magnitude =>
            Digits.IsZero ? int.MinValue / 2 : BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).Length + Power;

        public static ExactDecimal Parse(string text)
        {
            var parts = text.Split('e', 'E');
            var (whole, fraction) = parts[0].Split('.') is [var before, var after] ? (before, after.TrimEnd('0')) : (parts[0], "");
            var power = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
            return new(BigInteger.Parse(whole + fraction, CultureInfo.InvariantCulture), power - fraction.Length);
        }

        /// <summary>This number divided by <c>factor</c> times ten to the <c>power</c>, rounded down.</summary>
        public BigInteger Floor(int factor, int power)
        {
            var (whole, rest) = BigInteger.DivRem(
                Digits * BigInteger.Pow(10, Math.Max(Power - power, 0)), factor * BigInteger.Pow(10, Math.Max(power - Power, 0)));
            return rest.Sign < 0 ? whole - 1 : whole;
        }
    }
}
