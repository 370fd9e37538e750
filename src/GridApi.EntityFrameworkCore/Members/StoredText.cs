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

    private static readonly Type[] Others =
    [
        typeof(string), typeof(decimal), typeof(Guid), typeof(byte[]),
        typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly),
    ];

    public static bool Knows(Type type) => type.IsPrimitive || Others.Contains(type);

    public static string Of(object value) => value switch
    {
        byte[] bytes => @"\x" + Convert.ToHexString(bytes),
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", Invariant),
        _ => Convert.ToString(value, Invariant)!,
    };

    /// <summary>That of a model's value. The label of a PostgreSQL enum shows only in its constant: <c>'label'::type</c>.</summary>
    public static string Of(object value, RelationalTypeMapping mapping) =>
        mapping.Converter is { } converter ? Of(converter.ConvertToProvider(value)!)
        : Knows(value.GetType()) ? Of(value)
        : mapping.GenerateSqlLiteral(value).Split('\'') is [_, .. var quoted, _]
            ? string.Join('\'', quoted).Replace("''", "'", StringComparison.Ordinal)
        : mapping.GenerateSqlLiteral(value);

    public static object Parse(string text, Type type) =>
        type == typeof(string) ? text
        : type == typeof(byte[]) ? Convert.FromHexString(text.AsSpan(2))
        : type == typeof(DateTime) ? DateTime.Parse(text, Invariant, DateTimeStyles.AdjustToUniversal)
        : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text)!;

    /// <summary>A text that no other value has. A value of an unknown type gets a new one, so nothing kept for it is used again.</summary>
    public static string IdentityOf(object? value) => value switch
    {
        null or DBNull => "null",
        _ when value is Enum or TimeSpan || Knows(value.GetType()) => JsonSerializer.Serialize(Of(value)),
        IList items => $"[{string.Join(',', items.Cast<object?>().Select(IdentityOf))}]",
        _ => Guid.NewGuid().ToString(),
    };
}
