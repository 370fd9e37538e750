using System.Reflection;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Makes entities and sets their members, through their own constructors and setters.</summary>
internal static class EntityMembers
{
    /// <summary>Creates an instance with the constructor that EF Core would use, passing the edit's values for its parameters.</summary>
    public static object Create(ITypeBase type, IReadOnlyList<ModelValue> values)
    {
        if (type.ConstructorBinding is not ConstructorBinding binding)
        {
            return Activator.CreateInstance(type.ClrType, nonPublic: true)!;
        }

        var arguments = binding.ParameterBindings.Select(parameter =>
            values.FirstOrDefault(value => parameter.ConsumedProperties.Contains(value.Member.Property))?.Value);
        return binding.Constructor.Invoke([.. arguments]);
    }

    public static void Set(object entity, ModelValue value, IReadOnlyList<ModelValue> all)
    {
        try
        {
            Set(entity, value, 0, all);
        }
        catch (TargetInvocationException failure) when (failure.InnerException is ArgumentException)
        {
            throw EditErrors.At(ErrorCode.InvalidRow, value.Path, EditErrors.CannotHold);
        }
    }

    // A part may be a struct, so it is written back after its member is set.
    private static void Set(object owner, ModelValue value, int depth, IReadOnlyList<ModelValue> all)
    {
        var step = value.Member.Steps[depth];
        var content = value.Value;
        if (step is not IProperty)
        {
            content = step.PropertyInfo is { } readable ? readable.GetValue(owner) : step.FieldInfo!.GetValue(owner);
            if (content is null && value.Value is null)
            {
                return;
            }

            content ??= Create(step is IComplexProperty complex ? complex.ComplexType : ((INavigation)step).TargetEntityType, all);
            Set(content, value, depth + 1, all);
        }

        if (step.PropertyInfo is { CanWrite: true } property)
        {
            property.SetValue(owner, content);
        }
        else
        {
            step.FieldInfo?.SetValue(owner, content);
        }
    }
}
