using System.Collections;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>
/// Applies what Newtonsoft.Json hides and names to a System.Text.Json contract. Where MVC formats with Newtonsoft, its contract resolver
/// is asked, which covers attributes, opt-in types and custom resolvers. Elsewhere only its <c>[JsonIgnore]</c> counts. Newtonsoft is
/// called by reflection, so that GridApi does not depend on it.
/// </summary>
internal sealed class NewtonsoftContract(IServiceProvider services)
{
    private const string OptionsType = "Microsoft.AspNetCore.Mvc.MvcNewtonsoftJsonOptions, Microsoft.AspNetCore.Mvc.NewtonsoftJson";

    private readonly object? resolver = ResolverOf(services);

    public void ApplyTo(JsonTypeInfo contract)
    {
        if (contract.Kind is not JsonTypeInfoKind.Object)
        {
            return;
        }

        var written = resolver is null ? null : WrittenProperties(contract.Type);
        foreach (var property in contract.Properties)
        {
            if (property.AttributeProvider is not MemberInfo member)
            {
                continue;
            }

            var newtonsoftProperty = written?.Find(candidate => member.Name.Equals(Get(candidate, "UnderlyingName")));
            if (IsIgnored(member) || (written is not null && newtonsoftProperty is null))
            {
                // It is not removed, since a constructor's parameter may be bound to it.
                property.Get = null;
            }
            else if (newtonsoftProperty is not null)
            {
                property.Name = (string)Get(newtonsoftProperty, "PropertyName")!;
                property.Set = Get(newtonsoftProperty, "Writable") is true ? property.Set : null;
            }
        }
    }

    private static object? ResolverOf(IServiceProvider services)
    {
        var isUsed = Type.GetType(OptionsType) is not null
            && services.GetService<IOptions<MvcOptions>>()?.Value.OutputFormatters
                .Any(formatter => IsNewtonsoft(formatter.GetType())) is true;
        if (!isUsed)
        {
            return null;
        }

        var options = services.GetRequiredService(typeof(IOptions<>).MakeGenericType(Type.GetType(OptionsType)!));
        var settings = Get(Get(options, "Value")!, "SerializerSettings")!;
        return Get(settings, "ContractResolver")
            ?? Activator.CreateInstance(settings.GetType().Assembly.GetType("Newtonsoft.Json.Serialization.DefaultContractResolver")!);
    }

    private static bool IsNewtonsoft(Type? formatter) =>
        formatter is not null && (formatter.Name is "NewtonsoftJsonOutputFormatter" || IsNewtonsoft(formatter.BaseType));

    private static bool IsIgnored(MemberInfo member) =>
        Attribute.GetCustomAttributes(member).Any(attribute => attribute.GetType().FullName is "Newtonsoft.Json.JsonIgnoreAttribute");

    // A condition may hold for some rows only, and a converter of text may be a mask. SQL can apply neither.
    private static bool IsAlwaysWritten(object property) =>
        Get(property, "Ignored") is false
        && Get(property, "Readable") is true
        && (Get(property, "ShouldSerialize") ?? Get(property, "GetIsSpecified")) is null
        && (Get(property, "Converter") is null || !typeof(string).Equals(Get(property, "PropertyType")));

    private static object? Get(object owner, string property) => owner.GetType().GetProperty(property)?.GetValue(owner);

    private List<object> WrittenProperties(Type type)
    {
        var resolve = resolver!.GetType().GetInterface("IContractResolver")!.GetMethod("ResolveContract")!;
        var properties = Get(resolve.Invoke(resolver, [type])!, "Properties") as IEnumerable;
        return [.. properties?.Cast<object>().Where(IsAlwaysWritten) ?? []];
    }
}
