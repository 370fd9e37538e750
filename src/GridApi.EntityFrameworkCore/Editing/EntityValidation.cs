using System.ComponentModel.DataAnnotations;
using FluentValidation;
using GridApi.Core.Editing;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>
/// Validates a changed entity and its parts: the values that the model requires, DataAnnotations as MVC runs them, and FluentValidation's
/// validators. A member's attributes are checked only if the caller may write it, since an interceptor may fill in any other.
/// </summary>
internal sealed class EntityValidation(EntityErrors errors, AppJson json, IServiceProvider services, bool isInsert)
{
    public async Task RequireValidAsync(object entity, IEntityType type, CancellationToken ct)
    {
        var broken = Check(entity, type, "");

        // A validator may rely on the values that are required.
        if (!broken.Exists(rule => rule.Message is AssignmentValidator.NeedsValue))
        {
            broken.AddRange(await RunValidatorsAsync(entity, ct));
        }

        if (broken.Count > 0)
        {
            throw errors.Of(broken);
        }
    }

    private static string Join(string path, string member) => $"{path}.{member}".Trim('.');

    private static bool IsGenerated(IProperty property) =>
        property.ValueGenerated.HasFlag(ValueGenerated.OnAdd) || property.GetValueGeneratorFactory() is not null;

    private static bool IsUnset(IProperty property, object? value) =>
        value is null || value.Equals(property.Sentinel) || !CanStore(property, value);

    // A struct that was never assigned, such as a value object of Vogen, throws when it is read.
    private static bool CanStore(IProperty property, object value)
    {
        try
        {
            property.GetTypeMapping().Converter?.ConvertToProvider(value);
            return true;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return false;
        }
    }

    private List<BrokenRule> Check(object owner, ITypeBase type, string path)
    {
        var broken = ModelParts.MembersOf(type).SelectMany(member => Check(owner, type, member, Join(path, member.Name))).ToList();
        if (broken.Count > 0)
        {
            return broken;
        }

        var context = new ValidationContext(owner, services, null);
        var results = ModelAttributes.GetAttributesForType(owner.GetType()).Attributes.OfType<ValidationAttribute>()
            .Select(attribute => attribute.GetValidationResult(owner, context))
            .Concat((owner as IValidatableObject)?.Validate(context) ?? []);
        return
        [
            .. from result in results.OfType<ValidationResult>()
               from member in result.MemberNames.DefaultIfEmpty("")
               select new BrokenRule(Join(path, member), result.ErrorMessage ?? EditErrors.CannotHold),
        ];
    }

    private List<BrokenRule> Check(object owner, ITypeBase type, IPropertyBase member, string path)
    {
        var value = ModelParts.Read(owner, member);
        if (ModelParts.TypeOf(member) is { } part)
        {
            return value is null ? CheckAbsent(owner, type, member, path) : Check(value, part, path);
        }

        if (member is not IProperty property || (isInsert && IsGenerated(property) && IsUnset(property, value)))
        {
            return [];
        }

        var broken = errors.IsWritable(path) ? CheckAttributes(owner, type, member, path) : [];
        return broken.Count == 0 && IsMissing(property, value, path) ? [new(path, AssignmentValidator.NeedsValue)] : broken;
    }

    /// <summary>A part that is null is missing if the model or an attribute requires it, and the caller could have given it.</summary>
    private List<BrokenRule> CheckAbsent(object owner, ITypeBase type, IPropertyBase part, string path)
    {
        var writable = ModelParts.MembersOf(ModelParts.TypeOf(part)!).Select(member => Join(path, member.Name)).Where(errors.IsWritable);
        var isRequired = (isInsert && !ModelParts.IsOptional(part)) || CheckAttributes(owner, type, part, path).Count > 0;
        return isRequired && writable.FirstOrDefault() is { } first ? [new(first, AssignmentValidator.NeedsValue)] : [];
    }

    // The database rejects most nulls, after the interceptors have run. It cannot for the members of an optional part or of a subtype,
    // and EF Core rejects a null key before that.
    private bool IsMissing(IProperty property, object? value, string path)
    {
        if (value is not null)
        {
            return isInsert && errors.IsWritable(path) && !CanStore(property, value);
        }

        if (property.IsKey())
        {
            return property.DeclaringType is IEntityType entity && !entity.IsOwned();
        }

        // Without such a member EF Core would not load the part at all, whoever may write it.
        var isInPart = path.Contains('.', StringComparison.Ordinal);
        var databaseAllowsNull = property.DeclaringType.IsMappedToJson()
            || property.GetTableColumnMappings().Any(mapping => mapping.Column.IsNullable);
        return !property.IsNullable && databaseAllowsNull && (isInPart || errors.IsWritable(path));
    }

    private List<BrokenRule> CheckAttributes(object owner, ITypeBase type, IPropertyBase member, string path)
    {
        if (member.PropertyInfo is not { } property)
        {
            return [];
        }

        // A positional record has its attributes on the constructor's parameters.
        var constructor = JsonConstructor.Of(type, json);
        var parameter = constructor?.Method.GetParameters().ElementAtOrDefault(constructor.Members.IndexOf(member));
        var attributes = ModelAttributes.GetAttributesForProperty(type.ClrType, property).PropertyAttributes!
            .Concat(parameter?.GetCustomAttributes(inherit: true) ?? []).OfType<ValidationAttribute>();
        var context = new ValidationContext(owner, services, null) { MemberName = member.Name };
        var results = new List<ValidationResult>();
        errors.Guard(() => Validator.TryValidateValue(ModelParts.Read(owner, member), context, results, attributes), []);
        return results.ConvertAll(result => new BrokenRule(path, result.ErrorMessage ?? EditErrors.CannotHold));
    }

    /// <summary>Runs the validators of the entity's own type and of its base types.</summary>
    private async Task<List<BrokenRule>> RunValidatorsAsync(object entity, CancellationToken ct)
    {
        var broken = new List<BrokenRule>();
        for (var type = entity.GetType(); type is not null && type != typeof(object); type = type.BaseType)
        {
            foreach (var validator in services.GetServices(typeof(IValidator<>).MakeGenericType(type)))
            {
                var result = await ((IValidator)validator!).ValidateAsync(new ValidationContext<object>(entity), ct);
                broken.AddRange(result.Errors.Select(error => new BrokenRule(error.PropertyName ?? "", error.ErrorMessage)));
            }
        }

        return broken;
    }
}
