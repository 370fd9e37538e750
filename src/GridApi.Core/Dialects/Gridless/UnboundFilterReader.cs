using GridApi.Core.Dialects.Text;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Gridless;

/// <summary>Reads a canonical filter without a grid. What only a grid can resolve becomes an <see cref="UnresolvedFilter"/>.</summary>
internal static class UnboundFilterReader
{
    private static readonly string[] ReservedMembers = ["and", "or", "not", "field", "op", "area", "search", "saved"];

    /// <summary>The loosest limits that any server can have.</summary>
    public static Limits LoosestLimits { get; } = new() { Depth = Limits.MaxDepth, Nodes = int.MaxValue, ListValues = int.MaxValue };

    public static bool IsLeafName(string? name) =>
        !string.IsNullOrWhiteSpace(name) && !ReservedMembers.Any(member => InputValue.SameName(name, member));

    public static Filter? Parse(string text)
    {
        if (FilterReader.IsJsonOrBlank(text))
        {
            return Read(JsonInput.Parse(text, InputPath.Root, LoosestLimits));
        }

        var nul = text.IndexOf('\0', StringComparison.Ordinal);
        if (nul >= 0)
        {
            throw Errors.RequestException.Invalid(InputPath.Root.AtCharacter(nul + 1), "Text cannot hold the NUL character. Remove it.");
        }

        return new TextParser(new(text.AsMemory(), InputPath.Root, LoosestLimits), context: null, LoosestLimits).ReadAll();
    }

    public static Filter? Read(InputValue filter)
    {
        if (filter.IsNull)
        {
            return null;
        }

        if (!filter.IsObject)
        {
            throw filter.Expected(CanonicalDialect.Example);
        }

        if (filter.Has("field") || filter.Has("op"))
        {
            return ReadLeaf(filter);
        }

        return filter.Members().Take(2).ToList() switch
        {
            [] => null,
            [var (name, value)] => ReadMember(name.Trim(), value, filter.Path),
            var members => throw members[1].Value.Invalid(CanonicalDialect.OneMember),
        };
    }

    private static Filter? ReadMember(string name, InputValue value, InputPath path) => name.ToLowerInvariant() switch
    {
        "and" => ReadGroup(Junction.And, value, path),
        "or" => ReadGroup(Junction.Or, value, path),
        "filters" when value.IsArray && value.Items().All(item => item.IsObject) => ReadGroup(Junction.And, value, path),
        "not" => FilterNormalizer.Negate(path, Read(value)),
        "search" => SearchFilter.Read(value, LoosestLimits),
        "area" when !value.IsObject => throw value.Expected("GeoJSON"),
        "area" => new UnresolvedFilter(path, GridFilterKind.Area, null, value),
        "saved" => SavedReference.Read(value),
        _ => new UnresolvedFilter(path, GridFilterKind.Named, name, value),
    };

    private static Filter? ReadGroup(Junction junction, InputValue items, InputPath path) =>
        FilterNormalizer.Join(path, junction, items.IsNull ? [] : items.Items().Select(Read));

    private static Filter ReadLeaf(InputValue leaf)
    {
        leaf.AllowOnly("field", "op", "value", "ignoreCase", "ignoreAccents");
        var field = FieldName.Read(leaf["field"]);
        var value = leaf["value"];
        var op = leaf["op"].IsString ? leaf["op"].AsString().Trim() : "";
        if (op.Length == 0)
        {
            throw leaf["op"].Expected("an operator, such as 'eq'");
        }

        var ignoreCase = leaf["ignoreCase"].OptionalBoolean();
        var ignoreAccents = leaf["ignoreAccents"].OptionalBoolean();
        if (InputValue.SameName(op, "any") || InputValue.SameName(op, "none"))
        {
            if (ignoreCase is not null || ignoreAccents is not null)
            {
                throw leaf.Invalid($"'{op}' takes no options. Put them on the conditions inside it.");
            }

            return new RelationFilter(leaf.Path, field, InputValue.SameName(op, "none"), Read(value));
        }

        return Operators.Find(op) is not null ? CanonicalDialect.ReadLeaf(leaf)
            : new UnresolvedFilter(leaf.Path, GridFilterKind.Field, field.Text, value)
            {
                Operator = op,
                IgnoreCase = ignoreCase,
                IgnoreAccents = ignoreAccents,
            };
    }
}
