using System.Reflection;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Input;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Mapping;

/// <summary>
/// A relation between two queries. It joins <c>Own</c> to <c>Other</c> pairwise, either directly or through the rows of a many-to-many
/// link.
/// </summary>
internal sealed record ModelRelation(
    string Name, string Path, FlatQuery Target, IReadOnlyList<IProperty> Own, IReadOnlyList<IProperty> Other, bool IsMany)
{
    public ModelLink? Link { get; init; }
}

/// <summary>The join rows of a many-to-many relation, with their foreign keys to its two sides.</summary>
internal sealed record ModelLink(FlatQuery Rows, IReadOnlyList<IProperty> ToOwn, IReadOnlyList<IProperty> ToOther);

/// <summary>The grids that the builder and the model give, with the relations between them. It needs no database.</summary>
internal sealed class ModelGraph
{
    private readonly ApiDefinition api;
    private readonly List<(FlatQuery From, ModelRelation Relation)> relations = [];

    public ModelGraph(ApiDefinition api, DbContext context, AppJson json)
    {
        this.api = api;
        var errors = new SetupErrors();
        var named = new List<FlatQuery>();
        api.Grids.ForEach(grid => errors.Collect(() => named.Add(FlatQuery.Of(grid, context, json))));
        errors.ThrowIfAny();
        Grids = [.. named];
        foreach (var query in named.Where(query => query.Entity is not null))
        {
            AddNavigations(query, named, json);
            AddCollections(query, context, json);
        }
    }

    /// <summary>The builder's grids, followed by one for each of their owned collections.</summary>
    public List<FlatQuery> Grids { get; }

    /// <summary>The queries of the grids and of the many-to-many links between them.</summary>
    public IEnumerable<FlatQuery> Queries => Grids.Concat(relations.Select(entry => entry.Relation.Link?.Rows).OfType<FlatQuery>());

    public IEnumerable<ModelRelation> RelationsOf(FlatQuery query) =>
        relations.Where(entry => entry.From == query).Select(entry => entry.Relation);

    public RollupSettings Resolve(FlatQuery query, RollupDefinition rollup)
    {
        var path = query.Grid.PathOf(rollup.Name);
        return BuilderErrors.Checked(() =>
        {
            var relation = RelationsOf(query).FirstOrDefault(candidate => candidate.IsMany && candidate.Path == rollup.Relation)
                ?? throw SettingError.At(
                    path, $"{rollup.Relation} is no relation. Serve its entity type, and neither hide it nor leave it out of JSON.");
            var function = Aggregate.Read(InputValue.Of(rollup.Function, path), api.Extensions.Aggregates);
            var source = relation.Target.Members.FirstOrDefault(member => member.IsShown && member.Path == rollup.Member);
            if (source is null && (rollup.Member is not null || function.Name != "count"))
            {
                throw SettingError.At(
                    path, $"'{function.Name}' needs a member that the grid {ErrorText.Quote(relation.Target.Grid.Name)} shows. Name one.");
            }
            return new RollupSettings(new(relation.Name, path), function, source is null ? null : new FieldName(source.Name, path), path);
        });
    }

    /// <summary>The grid that a relation from the builder leads to. Both sides must have the members that it joins.</summary>
    public FlatQuery TargetOf(FlatQuery query, RelationDefinition relation)
    {
        var target = Grids.Find(other => other.Grid.Name == relation.Grid)
            ?? throw query.Grid.Error(ErrorText.Unknown("grid", relation.Grid, Grids.Select(other => other.Grid.Name)));
        var missing = relation.Own.Except(query.Members.Select(member => member.Path))
            .Concat(relation.Other.Except(target.Members.Select(member => member.Path)));
        if (missing.FirstOrDefault() is { } path)
        {
            throw query.Grid.Error($"The relation {ErrorText.Quote(relation.Name)} joins {path}, which is no field or key. Name one.");
        }

        return target;
    }

    // Of several grids of the target's type, its whole set is preferred.
    private void AddNavigations(FlatQuery query, List<FlatQuery> named, AppJson json) => relations.AddRange(
        from property in json.PropertiesOf(query.Grid.RowType)
        let navigation = query.Entity!.FindMember(((MemberInfo)property.AttributeProvider!).Name) as INavigationBase
        where navigation is not null && !query.Grid.Hides(navigation.Name)
        let target = named.Where(other => other.Entity == navigation.TargetEntityType).MaxBy(other => other.Grid.IsWholeSet)
        where target is not null
        select (query, RelationOf(property.Name, navigation, query, target)));

    private static ModelRelation RelationOf(string name, INavigationBase navigation, FlatQuery query, FlatQuery target)
    {
        if (navigation is ISkipNavigation { ForeignKey: var ownKey, Inverse.ForeignKey: var otherKey } skip)
        {
            return new(name, skip.Name, target, ownKey.PrincipalKey.Properties, otherKey.PrincipalKey.Properties, IsMany: true)
            {
                Link = new(PartQueries.LinksOf(skip, query.Grid), ownKey.Properties, otherKey.Properties),
            };
        }

        var plain = (INavigation)navigation;
        var dependent = plain.ForeignKey.Properties;
        var principal = plain.ForeignKey.PrincipalKey.Properties;
        var (from, to) = plain.IsOnDependent ? (dependent, principal) : (principal, dependent);
        return new(name, plain.Name, target, from, to, plain.IsCollection);
    }

    private void AddCollections(FlatQuery owner, DbContext context, AppJson json)
    {
        foreach (var collection in owner.Collections)
        {
            if (owner.Entity!.FindPrimaryKey()?.Properties is { } key && PartQueries.ItemsOf(collection, owner, context, json) is { } items)
            {
                if (Grids.Exists(other => InputValue.SameName(other.Grid.Name, items.Grid.Name)))
                {
                    throw items.Grid.Error($"The items of {collection.Member.Path} have this name. Give your grid another.");
                }
                Grids.Add(items);
                relations.Add((owner, new(collection.Member.Name, collection.Member.Path, items, key, key, IsMany: true)));
                relations.Add((items, new("owner", "", owner, key, key, IsMany: false)));
            }
        }
    }
}
