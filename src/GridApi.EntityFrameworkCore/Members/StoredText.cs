using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using Microsoft.EntityFrameworkCore.Storage;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>PostgreSQL's text form of the plain values that converters store.</summary>
internal static class StoredText
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly Type[] NonPrimitiveTypes =
    [
        typeof(string), typeof(decimal), typeof(Guid), typeof(byte[]),
        typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly),
    ];

    public static bool Knows(Type type) => type.IsPrimitive || NonPrimitiveTypes.Contains(type);

    public static string Of(object value) => value switch
    {
        byte[] bytes => @"\x" + Convert.ToHexString(bytes),
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", Invariant),
        _ => Convert.ToString(value, Invariant)!,
    };

    /// <summary>The stored text of a model's value.</summary>
    public static string Of(object value, RelationalTypeMapping mapping)
    {
        if (mapping.Converter is { } converter)
        {
            return Of(converter.ConvertToProvider(value)!);
        }
        if (Knows(value.GetType()))
        {
            return Of(value);
        }
        // EF Core exposes the label of a PostgreSQL enum only in its SQL literal: 'label'::type.
        var literal = mapping.GenerateSqlLiteral(value);
        return literal.Split('\'') is [_, .. var quoted, _]
            ? string.Join('\'', quoted).Replace("''", "'", StringComparison.Ordinal)
            : literal;
    }

    public static object Parse(string text, Type type) => type switch
    {
        _ when type == typeof(string) => text,
        _ when type == typeof(byte[]) => Convert.FromHexString(text.AsSpan(2)),
        _ when type == typeof(DateTime) => DateTime.Parse(text, Invariant, DateTimeStyles.AdjustToUniversal),
        _ => TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text)!,
    };

    /// <summary>
    /// A cache key for a value. A value of an unknown type gets a fresh key each time, so nothing cached for it is reused.
    /// </summary>
    public static string IdentityOf(object? value) => value switch
    {
        null or DBNull => "null",
        _ when value is Enum or TimeSpan || Knows(value.GetType()) => JsonSerializer.Serialize(Of(value)),
        IList items => $"[{string.Join(',', items.Cast<object?>().Select(IdentityOf))}]",
        _ => Guid.NewGuid().ToString(),
    };
}
