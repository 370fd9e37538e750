using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;

namespace GridApi.Core.Values;

/// <summary>
/// Parses numbers, which compare by value with a column of any numeric type. A number takes the column's type where it can, so that
/// the column's index is used.
/// </summary>
internal static partial class NumberParser
{
    // The bounds of PostgreSQL's numeric.
    private const int MaxWholeDigits = 131_072;
    private const int MaxFractionDigits = 16_383;

    private static readonly DataType Float8 = new(FieldType.Float, "float8");

    public static Value Integer(InputValue input, DataType type)
    {
        if (input.Kind is JsonValueKind.Number && input.Json.TryGetInt64(out var plain))
        {
            return Whole(plain, type, input.Path);
        }

        if (Special(input) is not null || Digits.Read(input) is not { Point: <= 20 } digits)
        {
            return Decimal(input);
        }

        var ceiling = digits.Ceiling();
        if (ceiling < long.MinValue || ceiling > long.MaxValue)
        {
            return Decimal(input);
        }

        var literal = Whole((long)ceiling, type, input.Path);
        return digits.IsWhole ? literal : new Period(literal, literal);
    }

    public static Literal Decimal(InputValue input) => new(Special(input) ?? Digits.Read(input).ToString(), DataType.Numeric, input.Path);

    public static Literal Float(InputValue input, DataType type)
    {
        if (Special(input) is { } special)
        {
            return new(special, type, input.Path);
        }

        var digits = Digits.Read(input);
        var number = double.Parse(digits.ToString(), CultureInfo.InvariantCulture);
        if (!double.IsFinite(number) || (number == 0 && digits.Significant.Length > 0))
        {
            throw input.Expected("a number that a 64-bit float can hold");
        }

        var fitsSingle = float.IsFinite((float)number) && ((float)number != 0 || number == 0);
        return new(number.ToString("R", CultureInfo.InvariantCulture), fitsSingle ? type : Float8, input.Path);
    }

    private static Literal Whole(long number, DataType type, InputPath path)
    {
        var fits = (type.Name, number)
            is ("int2", >= short.MinValue and <= short.MaxValue) or ("int4", >= int.MinValue and <= int.MaxValue);
        return new(number.ToString(CultureInfo.InvariantCulture), fits ? type : DataType.Int8, path);
    }

    private static string? Special(InputValue input) => !input.IsString ? null : input.AsString().Trim().ToLowerInvariant() switch
    {
        "nan" => "NaN",
        "infinity" or "+infinity" => "Infinity",
        "-infinity" => "-Infinity",
        _ => null,
    };

    [GeneratedRegex(@"^\s*(?<sign>[-+]?)(?=\.?[0-9])(?<whole>[0-9]*)(\.(?<fraction>[0-9]*))?([eE](?<power>[-+]?[0-9]{1,9}))?\s*\z")]
    private static partial Regex Number();

    /// <summary>A decimal's digits without zeros at either end, and how many of them stand before the point.</summary>
    internal readonly record struct Digits(bool IsNegative, string Significant, int Point)
    {
        public bool IsWhole => Significant.Length <= Point;

        public static Digits Read(InputValue input)
        {
            if (input.IsObject || input.IsArray
                || Number().Match(NumberNormalizer.Normalize(input)) is not { Success: true, Groups: var parts })
            {
                throw input.Expected("a number, such as 1234.5");
            }

            var fraction = parts["fraction"].Value;
            var allDigits = (parts["whole"].Value + fraction).TrimStart('0');
            var power = parts["power"].Success ? int.Parse(parts["power"].ValueSpan, CultureInfo.InvariantCulture) : 0;
            var digits = allDigits.Length == 0
                ? new Digits(false, "", 0)
                : new(parts["sign"].Value == "-", allDigits.TrimEnd('0'), allDigits.Length - fraction.Length + power);
            if (digits.Point > MaxWholeDigits || digits.Significant.Length - digits.Point > MaxFractionDigits)
            {
                throw input.Expected($"a number with at most {MaxWholeDigits} digits before the point and {MaxFractionDigits} after");
            }

            return digits;
        }

        public Int128 Ceiling()
        {
            var whole = Point <= 0 ? 0 : Int128.Parse(Significant.PadRight(Point, '0').AsSpan(0, Point), CultureInfo.InvariantCulture);
            if (IsNegative)
            {
                return -whole;
            }

            return IsWhole ? whole : whole + 1;
        }

        // A long run of zeros stays an exponent, so that a short value never makes a long parameter.
        public override string ToString() => (IsNegative ? "-" : "") + Point switch
        {
            _ when Significant.Length == 0 => "0",
            < -20 or > 40 => string.Create(CultureInfo.InvariantCulture, $"0.{Significant}e{Point}"),
            <= 0 => "0." + new string('0', -Point) + Significant,
            _ when IsWhole => Significant.PadRight(Point, '0'),
            _ => Significant.Insert(Point, "."),
        };
    }
}
