using System.Globalization;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using static System.FormattableString;

namespace GridApi.Core.Editing.Cells;

/// <summary>Reads a number that its column must hold exactly.</summary>
internal static class NumberCell
{
    private const int MoneyScale = 2;

    // No float has more digits than this.
    private const int MaxFloatDigits = 767;

    public static string Integer(InputValue input, DataType type)
    {
        var (least, max) = type.Name switch
        {
            "int2" => (short.MinValue, short.MaxValue),
            "int4" => (int.MinValue, int.MaxValue),
            "oid" => (uint.MinValue, uint.MaxValue),
            _ => (long.MinValue, long.MaxValue),
        };
        var digits = NumberParser.Digits.Read(input);
        return !digits.IsWhole ? throw input.Invalid("Use a whole number.")
            : digits.Point <= 19 && digits.Ceiling() >= least && digits.Ceiling() <= max ? digits.ToString()
            : throw input.Invalid(Invariant($"Use a number from {least:N0} to {max:N0}."));
    }

    public static string Decimal(InputValue input, DataType type)
    {
        var text = NumberParser.Decimal(input).Text;
        var (isMoney, modifier) = (type.Is("money"), type.Modifier - CellParser.ModifierOffset);
        if (!isMoney && (modifier < 0 || text is "NaN"))
        {
            return text;
        }

        // The scale is eleven bits with a sign.
        var scale = isMoney ? MoneyScale : ((modifier & 0x7FF) ^ 0x400) - 0x400;
        var wholeDigits = isMoney ? 17 : (modifier >> 16) - scale;
        var digits = NumberParser.Digits.Read(input);
        return digits.Significant.Length == 0 ? text
            : digits.Significant.Length - digits.Point > scale ? throw input.Invalid(scale switch
            {
                > 0 => Invariant($"Use at most {scale} decimal places."),
                0 => "Use a whole number.",
                _ => $"Use a multiple of 1{new string('0', -scale)}.",
            })
            : digits.Point > wholeDigits ? throw input.Invalid(wholeDigits > 0
                ? Invariant($"Use at most {wholeDigits} digits before the decimal point.")
                : $"Use a number nearer to zero than {(wholeDigits == 0 ? "1" : $"0.{new string('0', -wholeDigits - 1)}1")}.")
            : text;
    }

    /// <summary>Few decimals are floats exactly, so a number fits if the float gives the same digits back.</summary>
    public static string Float(InputValue input, DataType type)
    {
        var text = NumberParser.Decimal(input).Text;
        if (text is "NaN" or "Infinity" or "-Infinity" or "0")
        {
            return text;
        }

        var (digits, invariant) = (NumberParser.Digits.Read(input), CultureInfo.InvariantCulture);
        var number = type.Is("float4") ? float.Parse(text, invariant) : double.Parse(text, invariant);
        if (!double.IsFinite(number) || number == 0)
        {
            throw input.Invalid($"This number is too {(number == 0 ? "near to zero" : "large")} for the field.");
        }

        var shortest = type.Is("float4") ? ((float)number).ToString("R", invariant) : number.ToString("R", invariant);
        var asLong = number.ToString(Invariant($"E{Math.Min(digits.Significant.Length, MaxFloatDigits) - 1}"), invariant);
        return new[] { shortest, asLong }.Any(back => NumberParser.Digits.Read(InputValue.Of(back, input.Path)) == digits)
            ? shortest
            : throw input.Invalid($"This has more digits than the field keeps. The nearest that it can hold is {shortest}.");
    }
}
