using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>
/// Finds how much SQL can do with a converted member. SQL sees only stored values, so it may order, match or add them only where clients
/// see those same values. The converter's expression shows whether it merely unwraps a member, as in <c>price => price.Value</c>. The
/// JSON contract, or a sample that is passed through a JSON converter, shows whether clients see that member. Any other converter, such
/// as one that encrypts, scales or masks, allows equality alone.
/// </summary>
internal static class ValueObjects
{
    /// <summary>The type that clients see for a column with this converter.</summary>
    public static DataType TypeOf(DataType stored, ValueConverter converter, JsonSerializerOptions json)
    {
        if (SmartEnumConversion.Of(stored, converter, json) is { } names)
        {
            var kind = names.ShowsNames ? FieldType.Enum : FieldType.Other;
            return stored with { Kind = kind, Labels = [.. names.Members.Select(member => member.Label)], Conversion = names };
        }

        var model = ModelTypes.WithoutNullable(converter.ModelClrType);
        var readsUnchanged = model == ModelTypes.WithoutNullable(converter.ProviderClrType)
            && stored.Kind is not FieldType.Json
            && WithoutCasts(converter.ConvertFromProviderExpression.Body) is ParameterExpression;
        if (readsUnchanged)
        {
            return stored;
        }

        if (WithoutCasts(converter.ConvertToProviderExpression.Body) is not MemberExpression { Expression: { } owner } unwrapped
            || WithoutCasts(owner) is not ParameterExpression)
        {
            return Converted(new ValueConversion(stored, converter, json));
        }

        if (JsonNameOf(unwrapped.Member, model, json) is { } name)
        {
            return Converted(new WrapperConversion(stored, converter, json, name));
        }

        if (SamplesOf(converter).FirstOrDefault() is not (object sample, object value) || !IsWrittenBare(value, converter, json))
        {
            return Converted(new ValueConversion(stored, converter, json));
        }

        // A type that normalizes its value, as by lower case, must do that to a filter's value too.
        return sample.Equals(converter.ConvertToProvider(value)) ? stored : Converted(new WrapperConversion(stored, converter, json, null));
    }

    /// <summary>The stored samples that the converter accepts, each with its model value.</summary>
    public static IEnumerable<(object Stored, object Model)> SamplesOf(ValueConverter converter) =>
        from sample in SampleValues.Of(ModelTypes.WithoutNullable(converter.ProviderClrType))
        let model = Try(() => converter.ConvertFromProvider(sample))
        where model is not null
        select (sample, model);

    private static DataType Converted(Conversion conversion) => conversion.Stored with { Kind = FieldType.Other, Conversion = conversion };

    // A cast that the type defines is the application's code, which may do anything.
    private static Expression WithoutCasts(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast
        && ModelTypes.WithoutNullable(cast.Type) == ModelTypes.WithoutNullable(cast.Operand.Type)
            ? WithoutCasts(cast.Operand)
            : node;

    private static string? JsonNameOf(MemberInfo member, Type model, JsonSerializerOptions json) =>
        json.TypeInfoResolver?.GetTypeInfo(model, json) is { Kind: JsonTypeInfoKind.Object } contract
            ? contract.Properties.FirstOrDefault(property => property is { Get: not null, CustomConverter: null, ShouldSerialize: null }
                && (property.AttributeProvider as MemberInfo)?.Name == member.Name)?.Name
            : null;

    private static bool IsWrittenBare(object value, ValueConverter converter, JsonSerializerOptions json) => Try(() =>
        JsonElement.DeepEquals(
            JsonSerializer.SerializeToElement(value, ModelTypes.WithoutNullable(converter.ModelClrType), json),
            JsonSerializer.SerializeToElement(converter.ConvertToProvider(value)))) is true;

    private static object? Try(Func<object?> appCode)
    {
        try
        {
            return appCode();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return null;
        }
    }
}
