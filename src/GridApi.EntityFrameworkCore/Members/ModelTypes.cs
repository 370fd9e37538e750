using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>A column's type as clients see it, and what must be put around the column in SQL to get that.</summary>
internal sealed record ModelType(DataType Type, string Suffix = "");

/// <summary>Finds the type of the model's values from that of the stored ones.</summary>
internal static class ModelTypes
{
    private static readonly DateTime SampleTime = new(2001, 2, 3, 4, 5, 6, DateTimeKind.Utc);

    /// <summary>The type that clients see, or null if a converter stores a type that cannot be read here.</summary>
    public static ModelType? Of(DataType stored, RelationalTypeMapping mapping, JsonSerializerOptions json)
    {
        var converter = mapping.Converter;
        var model = WithoutNullable(mapping.ClrType);
        if (stored.Element is { } element && mapping.ElementTypeMapping is RelationalTypeMapping elements)
        {
            return Of(element, elements, json) is { Suffix: "" } item ? new(stored with { Element = item.Type }) : null;
        }

        if (model.IsEnum && !model.IsDefined(typeof(FlagsAttribute), inherit: false))
        {
            var names = new EnumConversion(stored, model, mapping, json);
            var labels = names.Members.Select(member => member.Label);
            return new(stored with { Kind = FieldType.Enum, Labels = [.. labels], Conversion = names });
        }

        if (converter is null || mapping.ElementTypeMapping is not null || ChangesNothing(converter))
        {
            return stored.Is("xid") ? new(DataType.Int8, "::text::int8") : new(stored);
        }

        if (!StoredText.Knows(WithoutNullable(converter.ProviderClrType)))
        {
            return null;
        }

        if (model == typeof(bool))
        {
            return new(DataType.Boolean, $" = {SqlNames.Text(StoredText.Of(converter.ConvertToProvider(true)!))}");
        }

        // The type json has no equality.
        var (compared, cast) = stored.Is("json") ? (DataType.Jsonb, "::jsonb") : (stored, "");
        return new(ValueObjects.TypeOf(compared, converter, json), cast);
    }

    public static Type WithoutNullable(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    // Many models convert times only to mark them as UTC.
    private static bool ChangesNothing(ValueConverter converter)
    {
        var model = WithoutNullable(converter.ModelClrType);
        var provider = WithoutNullable(converter.ProviderClrType);
        object? sample = model == typeof(DateTime) ? SampleTime : model == typeof(DateTimeOffset) ? new DateTimeOffset(SampleTime) : null;
        return converter is CharToStringConverter or UriToStringConverter or GuidToStringConverter
            || (provider == typeof(string) && (model == typeof(LTree) || model == typeof(IPAddress) || model == typeof(PhysicalAddress)))
            || (converter.GetType() is { IsGenericType: true } type && type.GetGenericTypeDefinition() == typeof(CastingConverter<,>))
            || (model == provider && sample is not null && sample.Equals(converter.ConvertToProvider(sample)));
    }
}
