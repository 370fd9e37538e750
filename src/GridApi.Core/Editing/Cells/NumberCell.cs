using System.Globalization;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using static System.FormattableString;

namespace GridApi.Core.Editing.Cells;

/// <summary>Reads a number to be stored, and rejects one that its column cannot hold exactly.</summary>
internal static class NumberCell
{
    private const int MoneyScale = 2;

    // No float has more digits than this.
    private const int MaxFloatDigits = 767;

    public static string Integer(InputValue input, DataType type)
    {
        var (min, max) = type.Name switch
        {
            "int2" => (short.MinValue, short.MaxValue),
            "int4" => (int.MinValue, int.MaxValue),
            "oid" => (uint.MinValue, uint.MaxValue),
            _ => (long.MinValue, long.MaxValue),
        };
        var digits = NumberParser.Digits.Read(input);
        if (!digits.IsWhole)
        {
            throw input.Invalid("Use a whole number.");
        }

        var isInRange = digits.Point <= 19 && digits.Ceiling() >= min && digits.Ceiling() <= max;
        if (!isInRange)
        {
            throw input.Invalid(Invariant($"Use a number from {min:N0} to {max:N0}."));
        }

        return digits.ToString();
    }

    /// <summary>How many digits a decimal type holds before and after the point, or null if it declares no bounds.</summary>
    public static (int Whole, int Scale)? DigitsOf(DataType type)
    {
        if (type.Is("money"))
        {
            return (17, MoneyScale);
        }

        // A numeric's modifier has the precision in its upper 16 bits, and the scale in its lowest 11, as a signed number.
        var modifier = type.Modifier - CellParser.ModifierOffset;
        var scale = ((modifier & 0x7FF) ^ 0x400) - 0x400;
        return modifier < 0 ? null : ((modifier >> 16) - scale, scale);
    }

    public static string Decimal(InputValue input, DataType type)
    {
        var text = NumberParser.Decimal(input).Text;
        if (DigitsOf(type) is not var (wholeDigits, scale) || (text is "NaN" && !type.Is("money")))
        {
            return text;
        }

        var digits = NumberParser.Digits.Read(input);
        if (digits.Significant.Length == 0)
        {
            return text;
        }

        if (digits.Significant.Length - digits.Point > scale)
        {
            throw input.Invalid(scale switch
            {
                > 0 => Invariant($"Use at most {scale} decimal places."),
                0 => "Use a whole number.",
                _ => $"Use a multiple of 1{new string('0', -scale)}.",
            });
        }

        if (digits.Point > wholeDigits)
        {
            throw input.Invalid(wholeDigits switch
            {
                > 0 => Invariant($"Use at most {wholeDigits} digits before the decimal point."),
                0 => "Use a number nearer to zero than 1.",
                _ => $"Use a number nearer to zero than 0.{new string('0', -wholeDigits - 1)}1.",
            });
        }

        return text;
    }

    /// <summary>Reads a float. Few decimals are exact in binary, so a number is accepted if it round-trips to the same digits.</summary>
    public static string Float(InputValue input, DataType type)
    {
        var text = NumberParser.Decimal(input).Text;
        if (text is "NaN" or "Infinity" or "-Infinity" or "0")
        {
            return text;
        }

        var digits = NumberParser.Digits.Read(input);
        var invariant = CultureInfo.InvariantCulture;
        var number = type.Is("float4") ? float.Parse(text, invariant) : double.Parse(text, invariant);
        if (!double.IsFinite(number) || number == 0)
        {
            throw input.Invalid($"This number is too {(number == 0 ? "near to zero" : "large")} for the field.");
        }

        var shortest = type.Is("float4") ? ((float)number).ToString("R", invariant) : number.ToString("R", invariant);
        var atInputLength = number.ToString(Invariant($"E{Math.Min(digits.Significant.Length, MaxFloatDigits) - 1}"), invariant);
        var roundTrips = new[] { shortest, atInputLength }
            .Any(formatted => NumberParser.Digits.Read(InputValue.Of(formatted, input.Path)) == digits);
        if (!roundTrips)
        {
            throw input.Invalid($"This has more digits than the field keeps. The nearest that it can hold is {shortest}.");
        }

        return shortest;
    }
}
