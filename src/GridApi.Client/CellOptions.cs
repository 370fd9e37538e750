using System.Net;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using NetTopologySuite.IO.Converters;

namespace GridApi.Client;

/// <summary>The JSON options that read and write cells in the forms that a grid has for them.</summary>
internal static class CellOptions
{
    private const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ConditionalWeakTable<JsonConverter, JsonSerializerOptions> WithConverter = [];

    /// <summary>A copy of the application's options with converters for cells added. The application's converters go first.</summary>
    public static JsonSerializerOptions From(JsonSerializerOptions appOptions)
    {
        var options = new JsonSerializerOptions(appOptions)
        {
            PropertyNameCaseInsensitive = true,
            NumberHandling = JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.AllowNamedFloatingPointLiterals,
            RespectNullableAnnotations = false,
            RespectRequiredConstructorParameters = false,
            ReferenceHandler = null,
            TypeInfoResolver = JsonTypeInfoResolver.Combine(appOptions.TypeInfoResolver, new DefaultJsonTypeInfoResolver())
                .WithAddedModifier(OpenPrivateMembers),
            Converters = { new JsonStringEnumConverter(), new IntervalConverter(), new AddressConverter(), new GeoJsonConverterFactory() },
        };
        options.MakeReadOnly();
        return options;
    }

    /// <summary>The options for a property that has a converter of its own.</summary>
    public static JsonSerializerOptions With(JsonConverter converter, JsonSerializerOptions options) =>
        WithConverter.GetValue(converter, _ =>
        {
            var withConverter = new JsonSerializerOptions(options);
            withConverter.Converters.Insert(0, converter);
            return withConverter;
        });

    // A row is stored data, so private setters are used, as EF Core does. No member is required, since a reader may not see every field.
    private static void OpenPrivateMembers(JsonTypeInfo type)
    {
        if (type.Kind is not JsonTypeInfoKind.Object)
        {
            return;
        }

        if (type is { CreateObject: null, ConstructorAttributeProvider: null, Type.IsAbstract: false }
            && type.Type.GetConstructor(AnyInstance, []) is { } constructor)
        {
            type.CreateObject = () => constructor.Invoke(null);
        }

        foreach (var property in type.Properties)
        {
            property.IsRequired = false;
            if (property is { Get: not null, Set: null, AttributeProvider: PropertyInfo info })
            {
                property.Set = SetterOf(info);
            }
        }
    }

    private static Action<object, object?>? SetterOf(PropertyInfo property)
    {
        if (property.CanWrite)
        {
            return property.SetValue;
        }

        return property.DeclaringType!.GetField($"<{property.Name}>k__BackingField", AnyInstance) is { } field ? field.SetValue : null;
    }

    private sealed class AddressConverter : JsonConverter<IPAddress>
    {
        public override IPAddress Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            IPAddress.Parse(reader.GetString()!.Split('/')[0]);

        public override void Write(Utf8JsonWriter writer, IPAddress value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
