using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using HttpJsonOptions = Microsoft.AspNetCore.Http.Json.JsonOptions;
using MvcJsonOptions = Microsoft.AspNetCore.Mvc.JsonOptions;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>A copy of the application's JSON options: those of MVC where it sets any, and else those of minimal APIs.</summary>
internal sealed class AppJson
{
    private readonly JsonSerializerOptions options;

    public AppJson(IServiceProvider services)
    {
        options = new(services.GetServices<IConfigureOptions<MvcJsonOptions>>().Any()
            ? services.GetRequiredService<IOptions<MvcJsonOptions>>().Value.JsonSerializerOptions
            : services.GetRequiredService<IOptions<HttpJsonOptions>>().Value.SerializerOptions);
        options.TypeInfoResolver = JsonTypeInfoResolver.Combine(options.TypeInfoResolver, new DefaultJsonTypeInfoResolver());
    }

    /// <summary>
    /// The properties that the application's JSON would write. This asks the resolver directly, since the options would also inspect
    /// each property's type.
    /// </summary>
    public IEnumerable<JsonPropertyInfo> PropertiesOf(Type type) =>
        options.TypeInfoResolver!.GetTypeInfo(type, options)!.Properties
            .Where(property => property is { Get: not null, AttributeProvider: MemberInfo })
            .OrderBy(property => property.Order);

    public JsonSerializerOptions OptionsFor(Member member)
    {
        if (member.Json?.CustomConverter is not { } converter)
        {
            return options;
        }

        var own = new JsonSerializerOptions(options);
        own.Converters.Insert(0, converter);
        return own;
    }
}
