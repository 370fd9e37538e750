using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Flattens a row type into the members that the application's JSON shows and its model stores.</summary>
internal sealed class MemberReader(DbContext context, AppJson json, GridDefinition grid)
{
    // Bounds the nesting, since a projection's type may contain itself.
    private const int MaxSteps = 8;

    private readonly List<ITypeBase> mappedTypes = [.. context.Model.GetEntityTypes().SelectMany(WithComplexTypes)];
    private readonly List<ItemCollection> collections = [];

    /// <summary>The owned and complex collections that have been found so far and are not hidden.</summary>
    public List<ItemCollection> Collections => collections.FindAll(collection => !IsHidden(collection.Member));

    /// <summary>An <c>EF.Property</c> call, which also reads shadow and private properties.</summary>
    public static Expression ValueOf(Expression row, IProperty property) =>
        Expression.Call(typeof(EF), nameof(EF.Property), [property.ClrType], row, Expression.Constant(property.Name));

    public List<Member> Read(ParameterExpression row, IEntityType? entity)
    {
        var members = Read(new Member("", "", row) { IsSettable = true }, entity).ToList();
        members.AddRange(ShadowMembers(row, entity));
        members.AddRange(grid.Computed.Select(field => new Member(field.Name, field.Name, ValueOf(row, field.Value))));
        var known = members.Concat(collections.Select(collection => collection.Member)).ToList();
        if (grid.Fields.Keys.FirstOrDefault(path => !known.Exists(member => GridDefinition.Covers(path, member.Path))) is { } unknown
            && !grid.Fields[unknown].IsHidden)
        {
            throw grid.Error($"{unknown} is no field: it is unmapped, a navigation, or left out of JSON. Remove its settings.");
        }

        if (grid.OnlyFields?.Find(path => !known.Exists(member => GridDefinition.Covers(path, member.Path))) is { } unlisted
            && entity?.FindMember(unlisted) is not INavigationBase)
        {
            throw grid.Error($"{unlisted} is no field: it is unmapped, or left out of JSON. Remove it from OnlyFields.");
        }

        var shown = members.FindAll(member => !IsHidden(member));
        var needed = (entity?.GetProperties() ?? [])
            .Where(property => property.IsKey() || property.IsForeignKey() || property.IsConcurrencyToken || property.Name == grid.Parent)
            .Where(property => !shown.Exists(member => member.Property == property))
            .Select(property => Member.Hidden(row, property));
        if (shown.Count == 0)
        {
            throw grid.Error($"{grid.RowType.Name} has no member to show. Select an object with public properties.");
        }
        return [.. shown, .. needed];
    }

    public List<Member> ReadItem(Expression item, ITypeBase type) => [.. Read(new Member("", "", item), type)];

    private static Expression ValueOf(Expression row, LambdaExpression value) =>
        ReplacingExpressionVisitor.Replace(value.Parameters[0], row, value.Body);

    // A shadow property has no JSON attributes to hide it, so it is a field only where the builder names it.
    private IEnumerable<Member> ShadowMembers(Expression row, IEntityType? entity) =>
        from property in entity?.GetProperties() ?? []
        where (property.PropertyInfo is null || property.IsIndexerProperty()) && grid.Names(property.Name)
        where !json.PropertiesOf(row.Type).Any(shown => ((MemberInfo)shown.AttributeProvider!).Name == property.Name)
        select new Member(json.NameOf(property.Name), property.Name, ValueOf(row, property))
        {
            Steps = [property],
            IsSettable = property.FieldInfo is null,
        };

    private bool IsHidden(Member member) => grid.Hides(member.Path);

    /// <summary>Whether the member is a secret that nobody asked for, or the application's JSON would show less of it than SQL.</summary>
    private bool IsWithheld(Member member, MemberInfo info, ITypeBase? mapped)
    {
        var part = member.Steps is [.., var last] ? last : null;
        var isSecret = mapped is not null && Secrets.Include(mapped.ClrType, info, member.Value.Type);
        var isRewrittenPart = part is not (null or IProperty) && member.Json!.CustomConverter is not null;
        var isPartlyHidden = part is IProperty property
            && property.GetRelationalTypeMapping() is { StoreType: "json" or "jsonb", Converter: null }
            && json.HidesPartOf(property.ClrType);
        return (isSecret && !grid.Names(member.Path)) || isRewrittenPart || isPartlyHidden || json.Masks(member);
    }

    // A constructor's parameter counts only if an edit can call that constructor, which may guard the value.
    private bool IsSettable(JsonPropertyInfo property, ITypeBase? owner, IPropertyBase? part)
    {
        var isIgnored = ((MemberInfo)property.AttributeProvider!).GetCustomAttribute<JsonIgnoreAttribute>()?.Condition
            is JsonIgnoreCondition.WhenReading;
        var isPopulated = part is not IProperty
            && (property.ObjectCreationHandling ?? property.Options.PreferredObjectCreationHandling) is JsonObjectCreationHandling.Populate;
        var isPassed = property.AssociatedParameter is not null && owner is not null && JsonConstructor.Of(owner, json) is not null;
        return !isIgnored && (property.Set is not null || isPopulated || isPassed);
    }

    private static IEnumerable<ITypeBase> WithComplexTypes(ITypeBase type) =>
        type.GetComplexProperties().SelectMany(property => WithComplexTypes(property.ComplexType)).Prepend(type);

    private IEnumerable<Member> Read(Member owner, ITypeBase? mapped)
    {
        var type = ModelTypes.WithoutNullable(owner.Value.Type);
        var self = type == owner.Value.Type ? owner.Value : Expression.Property(owner.Value, "Value");
        return json.PropertiesOf(type).SelectMany(property =>
        {
            var info = (MemberInfo)property.AttributeProvider!;
            var part = mapped?.FindMember(info.Name);
            var dot = owner.Path.Length > 0 ? "." : "";
            var member = new Member(owner.Name + dot + property.Name, owner.Path + dot + info.Name, Expression.MakeMemberAccess(self, info))
            {
                Steps = part is null ? [] : [.. owner.Steps, part],
                Json = property,
                IsSettable = owner.IsSettable && IsSettable(property, mapped, part),
            };
            return part switch
            {
                _ when IsWithheld(member, info, mapped) => [],
                IProperty => [member],
                IComplexProperty { IsCollection: false } complex => Read(member, complex.ComplexType),
                INavigation { IsCollection: false, IsOnDependent: false, ForeignKey.IsOwnership: true } owned =>
                    Read(member, owned.TargetEntityType),
                IComplexProperty many => Collect(member, many.ComplexType),
                INavigation { IsOnDependent: false, ForeignKey.IsOwnership: true } many => Collect(member, many.TargetEntityType),
                _ => mapped is null ? ReadProjected(member) : [],
            };
        });
    }

    private Member[] Collect(Member member, ITypeBase items)
    {
        collections.Add(new(member, items));
        return [];
    }

    private IEnumerable<Member> ReadProjected(Member member)
    {
        var type = ModelTypes.WithoutNullable(member.Value.Type);
        if (mappedTypes.Find(mapped => mapped.ClrType == type) is { } structure)
        {
            return Read(member, structure);
        }

        var isValue = context.GetService<IRelationalTypeMappingSource>().FindMapping(type) is not null
            || mappedTypes.Exists(mapped => mapped.GetProperties().Any(property => ModelTypes.WithoutNullable(property.ClrType) == type));
        if (isValue)
        {
            return [member];
        }
        var isSkipped = type.IsAssignableTo(typeof(IEnumerable)) || member.Path.Count('.') >= MaxSteps;
        return isSkipped ? [] : Read(member, null);
    }
}
