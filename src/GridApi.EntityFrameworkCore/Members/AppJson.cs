using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using HttpJsonOptions = Microsoft.AspNetCore.Http.Json.JsonOptions;
using MvcJsonOptions = Microsoft.AspNetCore.Mvc.JsonOptions;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>
/// A copy of the application's JSON options: those of MVC where it sets any, and else those of minimal APIs. A member that either of
/// them or Newtonsoft.Json hides is hidden.
/// </summary>
internal sealed class AppJson
{
    private readonly JsonSerializerOptions options;
    private readonly JsonSerializerOptions minimal;
    private readonly ConcurrentDictionary<Type, List<JsonPropertyInfo>> properties = new();

    public AppJson(IServiceProvider services)
    {
        var http = services.GetRequiredService<IOptions<HttpJsonOptions>>().Value.SerializerOptions;
        minimal = WithReflection(http);
        options = WithReflection(services.GetServices<IConfigureOptions<MvcJsonOptions>>().Any()
            ? services.GetRequiredService<IOptions<MvcJsonOptions>>().Value.JsonSerializerOptions
            : http);
        options.TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(new NewtonsoftContract(services).ApplyTo);
    }

    /// <summary>The properties that the application's JSON would write.</summary>
    public IEnumerable<JsonPropertyInfo> PropertiesOf(Type type) => properties.GetOrAdd(type, _ =>
    {
        var hidden = ContractOf(type, minimal).Properties.Where(property => !IsWritten(property)).Select(NameOf).ToList();
        var shown = ContractOf(type, options).Properties.Where(property => IsWritten(property) && !hidden.Contains(NameOf(property)));
        return [.. shown.OrderBy(property => property.Order)];
    });

    /// <summary>The constructor with parameters through which the application's JSON would make the type, if there is one.</summary>
    public ConstructorInfo? ConstructorOf(Type type) => PropertiesOf(type)
        .Select(property => (property.AssociatedParameter?.AttributeProvider as ParameterInfo)?.Member)
        .OfType<ConstructorInfo>()
        .FirstOrDefault();

    /// <summary>The JSON name of a member that has no CLR property.</summary>
    public string NameOf(string member) => options.PropertyNamingPolicy?.ConvertName(member) ?? member;

    /// <summary>Whether a document that Npgsql stored from this type has a member that the application's JSON would hide.</summary>
    public bool HidesPartOf(Type document) => HidesPartOf(document, []);

    /// <summary>Whether the member is a text that its own JSON converter changes, as a mask does.</summary>
    public bool Masks(Member member)
    {
        if (member.Json?.CustomConverter is null || member.Value.Type != typeof(string))
        {
            return false;
        }

        try
        {
            return JsonSerializer.SerializeToElement(SampleValues.Text, OptionsFor(member)).ToString() != SampleValues.Text;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return true;
        }
    }

    public JsonSerializerOptions OptionsFor(Member member)
    {
        if (member.Json?.CustomConverter is not { } converter)
        {
            return options;
        }

        var withConverter = new JsonSerializerOptions(options);
        withConverter.Converters.Insert(0, converter);
        return withConverter;
    }

    private static JsonSerializerOptions WithReflection(JsonSerializerOptions source) =>
        new(source) { TypeInfoResolver = JsonTypeInfoResolver.Combine(source.TypeInfoResolver, new DefaultJsonTypeInfoResolver()) };

    // This asks the resolver directly, since the options would also inspect each property's type.
    private static JsonTypeInfo ContractOf(Type type, JsonSerializerOptions from) => from.TypeInfoResolver!.GetTypeInfo(type, from)!;

    private static string? NameOf(JsonPropertyInfo property) => (property.AttributeProvider as MemberInfo)?.Name;

    private static bool IsWritten(JsonPropertyInfo property)
    {
        if (property is not { Get: not null, AttributeProvider: MemberInfo member })
        {
            return false;
        }

        // The application's own condition may hold for some rows or callers only, and SQL cannot apply it.
        var condition = member.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition;
        var hasOwnCondition = property.ShouldSerialize is { } shouldSerialize
            && shouldSerialize.Method.Module != typeof(JsonSerializer).Module;
        var isSkippedAsReadOnly = property is { Set: null, Options.IgnoreReadOnlyProperties: true }
            && condition is null
            && ContractOf(property.PropertyType, property.Options).Kind is JsonTypeInfoKind.None or JsonTypeInfoKind.Object;
        return !hasOwnCondition && !isSkippedAsReadOnly && condition is not JsonIgnoreCondition.WhenWriting;
    }

    private bool HidesPartOf(Type type, HashSet<Type> seen)
    {
        if (!seen.Add(type))
        {
            return false;
        }

        var stored = ContractOf(ModelTypes.WithoutNullable(type), JsonSerializerOptions.Default);
        if (stored.Kind is not JsonTypeInfoKind.Object)
        {
            return stored.ElementType is { } element && HidesPartOf(element, seen);
        }

        var shown = PropertiesOf(stored.Type).Select(NameOf).ToList();
        return stored.Properties.Where(IsWritten)
            .Any(property => !shown.Contains(NameOf(property)) || HidesPartOf(property.PropertyType, seen));
    }
}
