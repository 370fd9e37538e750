using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Values;

namespace GridApi.Core.Settings;

/// <summary>Reads grids.json. An unknown member is refused, since it may be a policy that someone relies on.</summary>
internal static class SettingsReader
{
    public static readonly string[] BuiltInLeafNames =
        ["and", "or", "not", "field", "op", "value", "area", "search", "saved", "type", "args", "ignoreCase", "ignoreAccents"];

    private static readonly string[] FieldSources = ["column", "sql", "path", "rollup"];

    public static ApiSettings Read(string? text, Func<string, string?>? environment = null)
    {
        if (text is null)
        {
            return new();
        }

        try
        {
            var root = JsonInput.Parse(text, Place.Root, new Limits { Depth = Limits.GreatestDepth });
            return root.IsMissing
                ? throw root.Invalid("The file is empty. Write {} to serve every table, or start from the output of 'gridapi init'.")
                : ReadRoot(EnvironmentExpander.Expand(root, environment ?? Environment.GetEnvironmentVariable));
        }
        catch (RequestException fault)
        {
            throw SettingFault.From(fault);
        }
    }

    private static ApiSettings ReadRoot(Sent root)
    {
        root.AllowOnly("grids", "limits", "auth", "store", "events", "schemaPollSeconds", "$schema");
        var limits = LimitSetting.Read(root["limits"], new());
        var pollSeconds = ReadSchemaPollSeconds(root["schemaPollSeconds"]);
        return new()
        {
            Limits = limits,
            Auth = AuthSettings.Read(root["auth"]),
            Store = StoreSettings.Read(root["store"]),
            Events = EventSettings.Read(root["events"]) with { ClosesWhenIdle = pollSeconds == 0 },
            SchemaPollSeconds = pollSeconds,
            Grids = root.Has("grids") ? [.. Named(root["grids"]).Select(grid => ReadGrid(grid.Name, grid.Value, limits))] : null,
        };
    }

    private static GridSettings ReadGrid(string name, Sent grid, Limits inherited)
    {
        grid.AllowOnly(
            "table", "key", "defaultSort", "tieBreak", "onlyListedFields", "fields", "relations", "filters", "limits", "explain",
            "staleSeconds", "tree", "roles", "rowFilter", "editable", "editableWhen");
        var (key, tieBreak, fields, filters) = (grid["key"], grid["tieBreak"], grid["fields"], grid["filters"]);
        return new(name, grid.Place, LimitSetting.Read(grid["limits"], inherited))
        {
            Table = grid["table"].OptionalString(),
            Key = key.IsNull ? null : key.IsString ? [FieldName.Read(key)] : [.. key.Items().Select(FieldName.Read)],
            Roles = Roles.Read(grid["roles"]),
            RowFilter = grid.Has("rowFilter") ? grid["rowFilter"] : null,
            ShowsSql = grid["explain"].OptionalBoolean() ?? false,
            DefaultSort = SortReader.Read(grid["defaultSort"]),
            BreaksTiesAscending = !tieBreak.IsNull && tieBreak.AsChoice("tie break", "asc") == "asc",
            StaleSeconds = ReadStaleSeconds(grid["staleSeconds"]),
            Tree = TreeBuilder.Read(grid["tree"]),
            Editing = EditingSettings.Read(grid),
            OnlyListedFields = grid["onlyListedFields"].OptionalBoolean() ?? false,
            Fields = fields.IsNull ? [] : [.. Named(fields, areColumns: true).Select(field => ReadField(field.Name, field.Value))],
            Relations = grid["relations"].IsNull ? [] : [.. Named(grid["relations"]).Select(it => ReadRelation(it.Name, it.Value))],
            NamedLeaves = (filters.IsNull ? [] : Named(filters, StringComparer.OrdinalIgnoreCase))
                .ToDictionary(leaf => leaf.Name, leaf => ReadLeaf(leaf.Name, leaf.Value), StringComparer.OrdinalIgnoreCase),
        };
    }

    private static double ReadSchemaPollSeconds(Sent sent)
    {
        var seconds = sent.IsNull ? ApiSettings.DefaultSchemaPollSeconds : sent.AsDouble();
        return seconds is 0 or (>= 0.1 and <= 86_400) ? seconds : throw sent.Expected("seconds from 0.1 to 86,400, or 0 for no polling");
    }

    private static double ReadStaleSeconds(Sent sent) =>
        sent.IsNull ? 0 : sent.AsDouble() is >= 0 and <= 1e9 and var seconds ? seconds : throw sent.Expected("seconds, from 0 up");

    private static FieldSettings ReadField(string name, Sent field)
    {
        field.AllowOnly(
            "column", "label", "group", "hidden", "filterable", "sortable", "searchable", "ignoreAccents", "collation", "options",
            "variables", "sql", "path", "rollup", "roles", "editable", "editableWhen", "validate");
        if (FieldSources.Where(source => !field[source].IsNull).ToList() is [var first, var second, ..])
        {
            throw field[second].Invalid($"A field has one source, and this one has '{first}' too. Keep one of the two.");
        }

        return new(name, field.Place)
        {
            Column = field["column"].OptionalString(),
            Sql = field["sql"].OptionalString(),
            Path = field["path"].IsNull ? null : FieldName.Read(field["path"]),
            Rollup = RollupBuilder.Read(field["rollup"]),
            Label = field["label"].OptionalString(),
            Group = field["group"].OptionalString(),
            IsHidden = field["hidden"].OptionalBoolean() ?? false,
            Roles = Roles.Read(field["roles"]),
            IsFilterable = field["filterable"].OptionalBoolean(),
            IsSortable = field["sortable"].OptionalBoolean(),
            IsSearchable = field["searchable"].OptionalBoolean(),
            IgnoresAccents = field["ignoreAccents"].OptionalBoolean() ?? false,
            Editing = EditingSettings.Read(field),
            Collation = field["collation"].OptionalString(),
            Options = field["options"].IsNull ? null : [.. field["options"].Items().Select(ReadOption)],
            Variables = field["variables"].IsNull ? [] : ReadVariables(field["variables"]),
        };
    }

    private static RelationSettings ReadRelation(string name, Sent relation)
    {
        relation.AllowOnly("grid", "on", "many");
        var (grid, on) = (relation["grid"], relation["on"]);
        return new(
            name,
            grid.IsString ? new(grid.AsString(), grid.Place) : throw grid.Expected("the related grid's name"),
            on.IsObject && on.Members().Any()
                ? [.. Named(on, areColumns: true).Select(pair => (new FieldName(pair.Name, pair.Value.Place), FieldName.Read(pair.Value)))]
                : throw on.Invalid("""Pair this grid's columns with those of the related one, such as { "country": "code" }."""),
            relation["many"].OptionalBoolean() ?? false);
    }

    private static List<FieldVariable> ReadVariables(Sent variables)
    {
        var alike = new HashSet<string>(StringComparer.Ordinal);
        return [.. Named(variables).Select(it =>
            it.Value.IsNull ? throw it.Value.Expected("a value or a list of values")
            : alike.Add(VariableCall.Fold(it.Name)) ? new FieldVariable(it.Name, it.Value)
            : throw it.Value.Invalid("Another variable has this name but for letter case or underscores. Rename one."))];
    }

    private static FieldOption ReadOption(Sent option)
    {
        if (!option.IsObject)
        {
            return new(option.Json, option.AsScalarText());
        }

        option.AllowOnly("value", "label");
        var value = option["value"];
        return value.IsMissing
            ? throw value.Expected("a value")
            : new(value.Json, option["label"].OptionalString() ?? value.AsScalarText());
    }

    private static NamedLeaf ReadLeaf(string name, Sent leaf)
    {
        if (BuiltInLeafNames.Any(builtIn => Sent.SameName(name, builtIn)))
        {
            throw leaf.Invalid($"{Wording.Quote(name)} already has a meaning in a filter. Give this leaf another name.");
        }

        leaf.AllowOnly("field", "op", "ignoreCase", "ignoreAccents");
        return new(
            FieldName.Read(leaf["field"]).Text,
            leaf["op"].IsString ? leaf["op"].AsString() : throw leaf["op"].Expected("an operator, such as \"in\""),
            leaf["ignoreCase"].OptionalBoolean(),
            leaf["ignoreAccents"].OptionalBoolean());
    }

    /// <summary>The members of an object whose names the user chooses. Only a column's name may keep spaces around it.</summary>
    private static IEnumerable<(string Name, Sent Value)> Named(Sent map, StringComparer? comparer = null, bool areColumns = false)
    {
        var seen = new HashSet<string>(comparer ?? StringComparer.Ordinal);
        return map.Members().Select(member => areColumns ? member : member with { Name = member.Name.Trim() }).Select(member =>
            member.Name.Length == 0 ? throw map.Invalid("A name here is empty. Give it one.")
            : seen.Add(member.Name) ? member
            : throw member.Value.Invalid($"{Wording.Quote(member.Name)} is given twice. Give it once."));
    }
}
