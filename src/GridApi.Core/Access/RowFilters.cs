using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Settings;

namespace GridApi.Core.Access;

/// <summary>Reads every grid's <c>rowFilter</c>, against grids in which nothing is hidden.</summary>
internal static class RowFilters
{
    /// <summary>The row filters in dependency order: each comes after those of the grids that it reads. A cycle is an error.</summary>
    public static List<RowFilter> Read(Catalog catalog, ApiSettings settings, NameIndex<Grid> served)
    {
        var ordered = new List<RowFilter>();
        if (!settings.HasRowFilters)
        {
            return ordered;
        }

        var allSettings = settings.Grids!;
        var unhidden = allSettings.Select(gridSettings => Unhidden(gridSettings, served.Find(gridSettings.Name)!));
        var unrestricted = GridBuilder.Build(catalog, settings with { Grids = [.. unhidden] });
        var filters = allSettings.Where(gridSettings => gridSettings.RowFilter is not null)
            .Select(gridSettings => Read(gridSettings.RowFilter!.Value, unrestricted.Find(gridSettings.Name)!, settings.Auth is not null))
            .ToDictionary(filter => filter.Grid);
        foreach (var filter in filters.Values)
        {
            Add(filter, []);
        }

        return ordered;

        void Add(RowFilter filter, List<RowFilter> chain)
        {
            if (chain.Contains(filter))
            {
                var cycle = string.Join(" -> ", chain.SkipWhile(step => step != filter).Append(filter).Select(step => step.Grid.Name));
                throw SettingError.At(
                    filter.Path,
                    $"This needs its own result ({cycle}), since a related grid's rowFilter applies inside it. "
                    + "Lead the relation to a second grid on that table, without a rowFilter and with \"roles\": { \"read\": [] }.");
            }

            if (!ordered.Contains(filter))
            {
                filter.Related.Where(filters.ContainsKey).ToList().ForEach(grid => Add(filters[grid], [.. chain, filter]));
                ordered.Add(filter);
            }
        }
    }

    private static RowFilter Read(InputValue input, Grid unrestricted, bool hasAuth)
    {
        try
        {
            var filter = new RowFilter(input, unrestricted);
            if (!hasAuth && filter.Claims.Count > 0)
            {
                throw input.Invalid(ClaimValues.NeedsAuth(filter.Claims.First()));
            }
            return filter;
        }
        catch (RequestException error)
        {
            throw SettingError.From(error);
        }
    }

    /// <summary>A grid's settings with its columns made visible and filterable, since a row filter may test a hidden one.</summary>
    private static GridSettings Unhidden(GridSettings settings, Grid served)
    {
        settings = ColumnNames.Normalize(settings, served.Table);

        // A column stays hidden if another field has its name, or if GridApi reserves that name.
        var unlisted = served.Table.Columns
            .Where(column => !settings.Fields.Any(field => field.IsColumn && (field.Column ?? field.Name) == column.Name))
            .Where(column => RowMembers.IsReserved(column.Name) || settings.Fields.Any(field => field.Name == column.Name))
            .Select(column => new FieldSettings(column.Name, settings.Path) { IsHidden = true });
        var listed = settings.Fields.Select(field => field with { IsHidden = RowMembers.IsReserved(field.Name), IsFilterable = true });

        // Unhiding a column can reveal a second foreign key to the same grid, which would rename the to-many relation. Declaring the
        // relation keeps its name.
        var pinnedRelations = served.Relations
            .Where(relation => relation is { IsMany: true, Through: null, Target.Table: var table }
                && table.ForeignKeys.Count + table.InferredKeys.Count > 1)
            .SelectMany(relation => relation.Aliases.Prepend(relation.Name).Select(name => (Name: name, Relation: relation)))
            .Where(named => named.Name == named.Relation.Target.Name && !settings.Relations.Any(declared => declared.Name == named.Name))
            .Select(named => new RelationSettings(
                named.Name,
                ToFieldName(named.Name),
                [.. named.Relation.On.Select(pair => (ToFieldName(pair.Own.Name), ToFieldName(pair.Other.Name)))],
                IsMany: true));
        return settings with
        {
            OnlyListedFields = false,
            Fields = [.. listed, .. unlisted],
            Relations = [.. settings.Relations, .. pinnedRelations],
        };

        FieldName ToFieldName(string name) => new(name, settings.Path);
    }
}
