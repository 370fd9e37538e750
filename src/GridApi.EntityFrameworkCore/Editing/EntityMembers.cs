using System.Reflection;
using System.Runtime.CompilerServices;
using GridApi.Core.Editing;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>
/// Makes entities and sets their members as the application's JSON binding would, so that its guards run. The values are applied part
/// by part, innermost first. A new object is made by its JSON constructor, and else by EF Core's. An existing one cannot be constructed
/// again, so the JSON constructor makes a throwaway copy with the new values, from which members without a public setter are taken.
/// </summary>
internal sealed class EntityMembers(AppJson json, EntityErrors errors, bool isInsert)
{
    private const BindingFlags Unwrapped = BindingFlags.DoNotWrapExceptions;

    /// <summary>Applies the values to an entity, or to a new one if it is null. Shadow properties are left to the caller.</summary>
    public object Apply(object? entity, IEntityType type, IEnumerable<ModelValue> values) =>
        Apply(entity, type, [.. values.Where(value => !value.Member.IsShadow)], 0);

    private static object? Default(ParameterInfo parameter) => parameter.HasDefaultValue ? parameter.DefaultValue : null;

    /// <summary>Whether the values set an optional part to null: all of its members are then null, including one that cannot be.</summary>
    private static bool Clears(IPropertyBase part, object? content, List<ModelValue> values) =>
        ModelParts.IsOptional(part)
        && values.TrueForAll(value => value.Value is null)
        && (content is null
            || (values.Exists(value => !value.Member.Property!.IsNullable) && HasNoOtherValues(part, content, values)));

    private static bool HasNoOtherValues(IPropertyBase part, object content, List<ModelValue> values) =>
        ModelParts.MembersOf(ModelParts.TypeOf(part)!).All(member =>
            values.Exists(value => value.Member.Property == member)
            || ModelParts.Read(content, member) is not { } current
            || (ModelParts.TypeOf(member) is not null && HasNoOtherValues(member, current, values)));

    private static void Write(object owner, IPropertyBase member, object? content)
    {
        if (member.PropertyInfo is { CanWrite: true } property)
        {
            property.SetValue(owner, content, Unwrapped, null, null, null);
        }
        else
        {
            member.FieldInfo?.SetValue(owner, content);
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "MemberwiseClone")]
    private static extern object Clone(object source);

    private object Apply(object? owner, ITypeBase type, List<ModelValue> values, int depth)
    {
        var constructor = JsonConstructor.Of(type, json);
        var byMember = values.GroupBy(value => value.Member.Steps[depth]).ToList();
        var arguments = ContentsOf(byMember.Where(group => constructor?.Members.Contains(group.Key) ?? group.Key is IProperty));
        var argumentValues = arguments.SelectMany(content => content.From).ToList();
        var pending = arguments;
        if (owner is null)
        {
            owner = errors.Guard(
                () => constructor is null ? Create(type, arguments) : Construct(constructor, null, arguments), argumentValues);
            pending = constructor is null ? arguments : [];
        }
        else if (constructor is not null && arguments.Count > 0)
        {
            var copy = errors.Guard(() => Construct(constructor, owner, arguments), argumentValues);
            pending = arguments.ConvertAll(content => content.Member is IProperty { PropertyInfo.SetMethod: not { IsPublic: true } }
                ? content with { Value = ModelParts.Read(copy, content.Member) }
                : content);
        }

        // The other parts are read only now, so that those of a new object start from its own defaults.
        var otherMembers = byMember.ExceptBy(arguments.Select(argument => argument.Member), group => group.Key);
        foreach (var content in pending.Concat(ContentsOf(otherMembers)))
        {
            errors.Guard(() => Write(owner, content.Member, content.Value), content.From);
        }

        return owner;

        List<Content> ContentsOf(IEnumerable<IGrouping<IPropertyBase, ModelValue>> groups) =>
            [.. groups.Select(group => new Content(group.Key, ContentOf(owner, group.Key, [.. group], depth), [.. group]))];
    }

    private object? ContentOf(object? owner, IPropertyBase member, List<ModelValue> values, int depth)
    {
        if (member is IProperty property)
        {
            if (values[0].Value is null && !property.IsNullable)
            {
                throw errors.At(values[0].Member.Path, AssignmentValidator.NeedsValue);
            }

            return values[0].Value;
        }

        var content = owner is null ? null : ModelParts.Read(owner, member);
        if (Clears(member, content, values))
        {
            return null;
        }

        // A complex value may be a shared instance, such as Money.Zero. An owned one that is tracked must keep its identity.
        var isCopied = content is not null && (isInsert || member is IComplexProperty);
        return Apply(isCopied ? Clone(content!) : content, ModelParts.TypeOf(member)!, values, depth + 1);
    }

    private static object Construct(JsonConstructor constructor, object? current, List<Content> passed)
    {
        var arguments = constructor.Members.Zip(constructor.Method.GetParameters(), (member, parameter) =>
        {
            if (passed.Find(content => content.Member == member) is { } content)
            {
                return content.Value;
            }

            return current is null ? Default(parameter) : ModelParts.Read(current, member);
        });
        return constructor.Method.Invoke(Unwrapped, null, [.. arguments], null);
    }

    /// <summary>Creates an instance with the constructor that EF Core would use, passing the edit's values for its parameters.</summary>
    private static object Create(ITypeBase type, List<Content> contents)
    {
        if (type.ConstructorBinding is not ConstructorBinding binding)
        {
            return Activator.CreateInstance(type.ClrType, nonPublic: true)!;
        }

        var arguments = binding.ParameterBindings.Select(parameter =>
            contents.Find(content => parameter.ConsumedProperties.Contains(content.Member))?.Value);
        return binding.Constructor.Invoke(Unwrapped, null, [.. arguments], null);
    }

    /// <summary>What a member is to hold, and the edit's values that this comes from.</summary>
    private sealed record Content(IPropertyBase Member, object? Value, List<ModelValue> From);
}
