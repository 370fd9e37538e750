using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Values;

namespace GridApi.Core.Settings;

/// <summary>Reads one field's settings in grids.json, and records the wrong ones.</summary>
internal sealed class FieldSettingsReader(SettingErrors errors)
{
    private static readonly string[] FieldSources = ["column", "sql", "path", "rollup"];

    public FieldSettings Read(string name, InputValue field)
    {
        errors.AllowOnly(
            field,
            "column", "label", "group", "hidden", "filterable", "sortable", "searchable", "ignoreAccents", "collation", "options",
            "variables", "sql", "path", "rollup", "roles", "editable", "editableWhen", "validate", "textSearchConfig");
        if (FieldSources.Where(source => !field[source].IsNull).ToList() is [var first, var second, ..])
        {
            errors.Add(field[second].Invalid($"A field has one source, and this one has '{first}' too. Keep one of the two."));
        }

        return new(name, field.Path)
        {
            Column = errors.OptionalString(field["column"]),
            Sql = errors.OptionalString(field["sql"]),
            Path = field["path"].IsNull ? null : errors.Read(field["path"], FieldName.Read),
            Rollup = errors.Read(field["rollup"], RollupBuilder.Read),
            Label = errors.OptionalString(field["label"]),
            Group = errors.OptionalString(field["group"]),
            IsHidden = errors.OptionalBoolean(field["hidden"]) ?? false,
            Roles = errors.Read(field["roles"], Roles.Read) ?? Roles.Anyone,
            IsFilterable = errors.OptionalBoolean(field["filterable"]),
            IsSortable = errors.OptionalBoolean(field["sortable"]),
            IsSearchable = errors.OptionalBoolean(field["searchable"]),
            IgnoresAccents = errors.OptionalBoolean(field["ignoreAccents"]) ?? false,
            Editing = errors.Read(field, EditingSettings.Read),
            Collation = errors.OptionalString(field["collation"]),
            TextSearchConfig = errors.OptionalString(field["textSearchConfig"]),
            Options = field["options"].IsNull ? null : errors.ReadItems(field["options"], ReadOption),
            Variables = ReadVariables(field["variables"]),
        };
    }

    private List<FieldVariable> ReadVariables(InputValue variables)
    {
        var foldedNames = new HashSet<string>(StringComparer.Ordinal);
        return errors.ReadEach(variables, (name, value) =>
        {
            if (value.IsNull)
            {
                throw value.Expected("a value or a list of values");
            }

            if (!foldedNames.Add(VariableCall.Fold(name)))
            {
                throw value.Invalid("Another variable has this name but for letter case or underscores. Rename one.");
            }

            return new FieldVariable(name, value);
        });
    }

    private static FieldOption ReadOption(InputValue option)
    {
        if (!option.IsObject)
        {
            return new(option.Json, option.AsScalarText());
        }

        option.AllowOnly("value", "label");
        var value = option["value"];
        if (value.IsMissing)
        {
            throw value.Expected("a value");
        }

        return new(value.Json, option["label"].OptionalString() ?? value.AsScalarText());
    }
}
