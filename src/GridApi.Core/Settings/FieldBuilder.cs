using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Settings;

/// <summary>Makes a grid's visible fields from its table's columns and its settings.</summary>
internal static partial class FieldBuilder
{
    public static List<Field> Build(Catalog catalog, Table table, GridSettings grid)
    {
        var listed = ByColumn(table, grid);
        var fields = new List<Field>();
        foreach (var column in table.Columns)
        {
            var settings = listed.GetValueOrDefault(column.Name)
                ?? new(column.Name, grid.Path["fields"][column.Name]) { IsHidden = grid.OnlyListedFields };
            if (settings.IsHidden)
            {
                continue;
            }

            if (RowMembers.IsReserved(settings.Name))
            {
                throw SettingError.At(
                    settings.InputPath,
                    $"GridApi keeps the name '{settings.Name}' for itself. "
                    + grid.Extensions.Hints.ReservedName(RowMembers.FreeName(settings.Name, table), column.Name));
            }

            RequireFreeName(settings, fields);
            fields.Add(Build(catalog, column, settings, grid) with { Column = column.Name });
        }

        foreach (var settings in grid.Fields.Where(field => field is { IsColumn: false, IsHidden: false }))
        {
            RequireFreeName(settings, fields);
            if (settings.Sql is { } sql)
            {
                var computation = new Computation(sql, RowMembers.FreeName($"_computed{fields.Count}", table));
                fields.Add(Build(catalog, catalog.Expressions[(table, sql)], settings, grid) with { Computation = computation });
            }
        }

        if (fields.Count == 0 && table.Columns.Count > 0)
        {
            throw SettingError.At(grid.Path["fields"], "Every column is hidden. Show at least one field.");
        }
        return fields;
    }

    /// <summary>Builds a field that shows another field, and inherits from it whatever its own settings leave unset.</summary>
    public static Field BuildPath(Catalog catalog, Field target, FieldSettings settings, GridSettings grid)
    {
        var inherited = settings with
        {
            IsFilterable = settings.IsFilterable ?? target.IsFilterable,
            IsSortable = settings.IsSortable ?? target.IsSortable,
            IgnoresAccents = settings.IgnoresAccents || target.IgnoresAccents,
            Options = settings.Options ?? target.Options,
            Variables = settings.Variables.Count > 0 ? settings.Variables : target.Variables,
        };
        var column = new Column(settings.Name, target.Type, target.IsNullable, target.Collation)
        {
            Comment = target.Description,
            TextSearch = target.TextSearch,
        };
        var field = Build(catalog, column, inherited, grid);
        return field with
        {
            Path = FieldPath.To(null, target),
            SortCollation = field.SortCollation ?? target.SortCollation,
            ReaderRoles = [.. field.ReaderRoles, .. target.ReaderRoles],
        };
    }

    /// <summary>Builds a rollup field. It is not searchable by default, since a search would compute it for every row.</summary>
    public static Field BuildRollup(Catalog catalog, Rollup rollup, FieldSettings settings, GridSettings grid)
    {
        var unsearched = settings with { IsSearchable = settings.IsSearchable ?? false };
        var field = Build(catalog, rollup.AsColumn(settings.Name), unsearched, grid);
        return field with { Rollup = rollup, ReaderRoles = [.. field.ReaderRoles, .. rollup.Source?.ReaderRoles ?? []] };
    }

    private static void RequireFreeName(FieldSettings settings, List<Field> fields)
    {
        if (RowMembers.IsReserved(settings.Name))
        {
            throw SettingError.At(settings.InputPath, $"GridApi keeps the name '{settings.Name}' for itself. Choose another.");
        }

        if (fields.Any(field => field.Name == settings.Name))
        {
            throw SettingError.At(settings.InputPath, $"Another column is called {ErrorText.Quote(settings.Name)}. Choose a free name.");
        }
    }

    /// <summary>"feature_code" and "featureCode" both give "Feature code".</summary>
    private static string LabelOf(string name)
    {
        var words = WordBreak().Split(name).Where(word => word.Length > 0)
            .Select(LabelWord);
        return string.Join(' ', words) is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : name;
    }

    // A word with a capital after its first letter is an acronym, and keeps its case.
    private static string LabelWord(string word) => word switch
    {
        "id" or "Id" => "ID",
        _ when word.Skip(1).Any(char.IsUpper) => word,
        _ => word.ToLowerInvariant(),
    };

    private static FieldVariable WithLabel(FieldVariable variable) => variable with { Label = LabelOf(LowerIfAllCaps(variable.Name)) };

    private static string LowerIfAllCaps(string name) => name.Any(char.IsLower) ? name : name.ToLowerInvariant();

    private static Dictionary<string, FieldSettings> ByColumn(Table table, GridSettings grid)
    {
        var listed = new Dictionary<string, FieldSettings>(StringComparer.Ordinal);
        foreach (var field in grid.Fields.Where(field => field.IsColumn))
        {
            var (name, path) = field.Column is null ? (field.Name, field.InputPath) : (field.Column, field.InputPath["column"]);
            if (!table.Columns.Any(column => column.Name == name))
            {
                throw SettingError.At(path, ErrorText.Unknown("column", name, table.Columns.Select(column => column.Name)));
            }

            if (!listed.TryAdd(name, field))
            {
                throw SettingError.At(
                    path, $"The field {ErrorText.Quote(listed[name].Name)} has this column already. Keep one of the two.");
            }
        }

        return listed;
    }

    private static Field Build(Catalog catalog, Column column, FieldSettings settings, GridSettings grid)
    {
        var listsSearchFields = grid.Fields.Any(field => field.IsSearchable == true);
        var type = settings.Convert?.Invoke(column.Type) ?? column.Type;
        if (settings.IsSortable == true && type.Kind is FieldType.Geometry)
        {
            throw SettingError.At(settings.InputPath["sortable"], $"A {type.Name} has no order. Do not make it sortable.");
        }

        if (settings.IsSearchable == true && type.Kind is FieldType.Geometry or FieldType.Binary)
        {
            throw SettingError.At(settings.InputPath["searchable"], $"A {type.Name} holds no words. Do not make it searchable.");
        }

        return new()
        {
            Name = settings.Name,
            Label = settings.Label ?? LabelOf(settings.Name),
            Group = settings.Group,
            Description = column.Comment,
            MaxLength = type.Kind is FieldType.Text ? column.MaxLength : null,
            TextSearch = TextSearchOf(catalog, column with { Type = type }, settings),
            ReaderRoles = settings.Roles.Readers is { } readers ? [readers] : [],
            Type = type,
            IsNullable = column.IsNullable,
            IsRequiredByModel = settings.IsRequiredByModel,
            Collation = column.Collation,
            SortCollation = settings.Collation is { } name ? FindCollation(catalog, column, name, settings.InputPath["collation"]) : null,
            IsFilterable = settings.IsFilterable ?? true,
            IsSortable = settings.IsSortable ?? type.Kind is not FieldType.Geometry,
            IsSearchable = settings.IsSearchable
                ?? (!listsSearchFields && type is { Kind: FieldType.Text } or { Conversion.HasText: true }),
            IsSearchableByType = settings is { IsSearchable: not false, IsFilterable: not false }
                && type.Kind is not (FieldType.Text or FieldType.Geometry or FieldType.Binary),
            IsSearchedByUuid = !listsSearchFields && type.Kind is FieldType.Uuid
                && settings is { IsColumn: true, IsSearchable: null, IsFilterable: not false },
            IgnoresAccents = settings.IgnoresAccents,
            Variables = [.. VariablesOf(type, settings, grid).Select(WithLabel)],
            Options = settings.Options ?? [.. OptionsOf(column, type)],
        };
    }

    private static IEnumerable<FieldOption> OptionsOf(Column column, DataType type)
    {
        var isNumber = type.Kind is FieldType.Integer;
        FieldOption Option(string text) => isNumber && int.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? new(JsonSerializer.SerializeToElement(number), text)
            : new(JsonSerializer.SerializeToElement(text), text);

        return (type.Kind is FieldType.Text or FieldType.Integer ? column.Choices : (type.Element ?? type).Labels).Select(Option);
    }

    private static TextSearch? TextSearchOf(Catalog catalog, Column column, FieldSettings settings)
    {
        var applies = column.Type.Kind is FieldType.Text || column.Type.IsSearchVector;
        var configs = catalog.TextSearchConfigs;
        if (settings.TextSearchConfig is not { } name)
        {
            return applies ? column.TextSearch ?? new(configs.FirstOrDefault(candidate => candidate.IsDefault)?.Name ?? "simple") : null;
        }

        var path = settings.InputPath["textSearchConfig"];
        if (!applies)
        {
            throw SettingError.At(path, $"Full-text search is for text and tsvector, and this is a {column.Type.Name}. Remove this.");
        }

        var config = configs.FirstOrDefault(candidate =>
            InputValue.SameName(name, candidate.Name) || InputValue.SameName(name, candidate.QualifiedName));
        if (config is null)
        {
            throw SettingError.At(path, ErrorText.Unknown("text search configuration", name, configs.Select(known => known.Name)));
        }

        return column.TextSearch?.Config == config.Name ? column.TextSearch : new(config.Name);
    }

    // A variable in the settings hides the application's variable of the same name.
    private static IEnumerable<FieldVariable> VariablesOf(DataType type, FieldSettings settings, GridSettings grid) => settings.Variables
        .Concat(grid.Extensions.Variables.Where(added => added.Types.Include(type.Element ?? type)).Select(added => added.Variable))
        .DistinctBy(variable => VariableCall.Fold(variable.Name));

    private static Collation FindCollation(Catalog catalog, Column column, string name, InputPath path)
    {
        if (column.Collation is null)
        {
            throw SettingError.At(path, $"The column's type, {column.Type.Name}, takes no collation. Remove this setting.");
        }
        var found = catalog.Collations
            .Where(collation => collation.Name == name || $"{collation.Schema}.{collation.Name}" == name)
            .MinBy(Precedence);
        return found
            ?? throw SettingError.At(path, ErrorText.Unknown("collation", name, catalog.Collations.Select(collation => collation.Name)));

        int Precedence(Collation collation)
        {
            if (collation.Schema == DataType.BuiltInSchema)
            {
                return 0;
            }
            return catalog.SearchPath.Contains(collation.Schema) ? 1 : 2;
        }
    }

    [GeneratedRegex(@"[_.\s]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
