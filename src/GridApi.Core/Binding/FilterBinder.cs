using System.Diagnostics;
using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Resolves a filter against a grid's visible fields.</summary>
internal static class FilterBinder
{
    public static Condition Bind(Filter? filter, BindingScope scope) => filter switch
    {
        null => Condition.True,
        GroupFilter group => Condition.Join(group.Junction, group.Items.Select(item => Bind(item, scope))),
        NotFilter not => Bind(not.Inner, scope).Negate(),
        SearchFilter search => BindSearch(search, scope),
        LeafFilter { CustomOp: { } name } leaf => BindCustom(leaf, name, scope),
        LeafFilter { Op: Op.Matches } leaf when scope.Grid.Extensions.FindOperator(leaf.OpName) is not null =>
            BindCustom(leaf, leaf.OpName, scope),
        LeafFilter leaf => BindLeaf(leaf, scope),
        RelationFilter related => BindRelated(related, scope),
        SavedReference => throw RequestException.Invalid(filter.Path, "A saved filter cannot be used here. Write out its conditions."),
        _ => throw new UnreachableException(),
    };

    /// <summary>Finds the leaf's field, and rejects an operator that does not apply to it.</summary>
    public static FieldOperand FindOperand(LeafFilter leaf, BindingScope scope)
    {
        var operand = scope.FindFilterable(leaf.Field);
        if (!leaf.Op.AppliesTo(operand.Type) && !MatchesUsDateText(leaf, operand) && !MatchesValueAsText(leaf, operand))
        {
            throw DoesNotApply(leaf, operand, scope);
        }

        return operand;
    }

    public static RequestException DoesNotApply(LeafFilter leaf, FieldOperand operand, BindingScope scope) => RequestException.Invalid(
        leaf.OpPath ?? leaf.Path,
        $"'{leaf.OpName}' does not apply to the {FieldTypes.NameOf(operand.Type.Kind)} field " +
        $"{ErrorText.Quote(leaf.Field.Text)}. Use one of: {ErrorText.List(FieldOperators.NamesFor(operand.Field, scope.Grid))}.");

    private static SqlPredicate BindCustom(LeafFilter leaf, string name, BindingScope scope)
    {
        // A saved filter may name an operator that the application has since removed.
        if (scope.Grid.Extensions.FindOperator(name) is not SqlOperator custom)
        {
            throw RequestException.Invalid(leaf.Path, $"This server has no SQL operator {ErrorText.Quote(name)}. Write the filter again.");
        }

        return custom.Bind(leaf, custom.FindOperand(leaf, scope), scope);
    }

    private static Condition BindRelated(RelationFilter related, BindingScope scope)
    {
        var (from, relation, inner) = scope.FindMany(related.Relation);
        var any = new Exists(from, relation, Bind(related.Inner, inner));
        return related.IsNone ? any.Negate() : any;
    }

    private static Condition BindLeaf(LeafFilter leaf, BindingScope scope)
    {
        var operand = FindOperand(leaf, scope);
        if (!leaf.Op.TakesValue() && !leaf.Value.IsNull)
        {
            throw leaf.Value.Invalid($"'{leaf.Op.Name()}' takes no value. Remove it.");
        }

        leaf = Variables.Expand(leaf, operand, scope);
        var op = leaf.Op.Positive();
        var positive = BindPositive(leaf, op, operand, scope);
        if (MatchesComposedForm(leaf, op, scope) && Accents.Compose(leaf.Value) is { } composed)
        {
            // The value is matched in both Unicode forms, since normalizing the cells would prevent the use of their index.
            positive = Condition.Any(positive, BindPositive(leaf with { Value = composed }, op, operand, scope));
        }

        return op == leaf.Op ? positive : positive.Negate();
    }

    private static bool MatchesComposedForm(LeafFilter leaf, Op op, BindingScope scope) =>
        !scope.IsPolicy && leaf.IgnoreAccents is null
        && op is Op.Eq or Op.In or Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like or Op.HasAny or Op.HasAll;

    private static Condition BindPositive(LeafFilter leaf, Op op, FieldOperand operand, BindingScope scope)
    {
        var rules = new TextRules(leaf.IgnoreCase, leaf.IgnoreAccents ?? false) { FoldsLikeBrowser = leaf.FoldsLikeBrowser };
        return (op, operand.Type.Kind) switch
        {
            (Op.IsNull, _) => new NullPredicate(operand),
            (Op.IsEmpty or Op.IsBlank, _) => Condition.Any(new NullPredicate(operand), BindEmpty(operand, op is Op.IsBlank)),
            (Op.Matches, _) => TextSearchBinder.Bind(leaf, operand, scope),
            (Op.Near, _) => new NearPredicate(operand, CircleReader.Read(leaf.Value)),
            (_, FieldType.Geometry) =>
                new AreaPredicate(operand, GeoJsonReader.Read(leaf.Value, operand.Type.Spatial?.KnownSystems), op is Op.Within),
            (_, FieldType.Array) => ArrayBinder.Bind(operand, op, leaf.Value, rules, scope),
            (Op.HasAny or Op.HasAll, _) => ArrayBinder.Bind(JsonBinder.AsArray(operand, rules), op, leaf.Value, rules, scope),
            (Op.Overlaps or Op.Within or Op.Contains, FieldType.Range) => RangeBinder.Bind(operand, op, leaf.Value, scope),
            (Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like, _) => new TextPredicate(
                TextOf(leaf, operand, scope),
                op,
                scope.ReadValue(leaf.Value, operand, DataType.Text),
                rules with { IgnoreCase = leaf.IgnoreCase ?? true, IgnoreAccents = leaf.IgnoreAccents ?? operand.Field.IgnoresAccents }),
            _ when operand.Type.IsJsonPart => JsonBinder.Compare(operand, op, leaf.Value, rules, scope),
            (_, FieldType.Timestamp or FieldType.Timestamptz) when leaf.IgnoresFraction =>
                new ComparisonBinder(new BucketOperand(operand, Bucket.Second, scope.Zone.Id), rules, scope).Bind(op, leaf.Value),
            _ => new ComparisonBinder(operand, rules, scope).Bind(op, leaf.Value),
        };
    }

    private static bool MatchesUsDateText(LeafFilter leaf, Operand operand) =>
        leaf.MatchesUsText && operand.Type.IsDateOrTimestamp;

    private static bool MatchesValueAsText(LeafFilter leaf, Operand operand) =>
        leaf.IgnoreCase is not null && leaf.Op.IsPattern() && operand.Type.MatchesAsText();

    /// <summary>The operand that a text operator matches. For a timestamptz, that is its local time in the request's time zone.</summary>
    private static Operand TextOf(LeafFilter leaf, Operand operand, BindingScope scope) => operand.Type.Kind switch
    {
        _ when MatchesUsDateText(leaf, operand) => new BucketOperand(operand, Bucket.UsText, scope.Zone.Id),
        FieldType.Timestamptz => new LocalOperand(operand, new(FieldType.Timestamp, "timestamp"), scope.Zone.Id),
        _ => operand,
    };

    private static Condition BindEmpty(Operand operand, bool orWhiteSpace) =>
        operand.Type.Kind is FieldType.Text or FieldType.Enum or FieldType.Json or FieldType.Binary or FieldType.Array
            or FieldType.Range or FieldType.Other
            ? new EmptyPredicate(operand, orWhiteSpace)
            : Condition.False;

    private static Condition BindSearch(SearchFilter search, BindingScope scope)
    {
        var fields = scope.SearchFields.Count > 0 ? scope.SearchFields : [.. scope.Grid.Fields.Where(field => field.IsSearchable)];

        // A tsvector gets the whole search as one full-text query, so that stop words, phrases and negations work.
        var inVectors = fields.Where(field => field.Type.IsSearchVector)
            .Select(field => TextSearchBinder.Matching(new(field), string.Join(' ', search.Words), search.Path));
        var others = fields.Where(field => !field.Type.IsSearchVector).ToList();
        var inOthers = Condition.All(search.Words.Distinct().Select(word =>
            Condition.Any(HasWord(word, others, search, scope), HasUuid(word, search, scope))));
        return Condition.Any([inOthers, .. inVectors]);
    }

    private static Condition HasWord(string word, List<Field> fields, SearchFilter search, BindingScope scope) => Condition.Any(
        from form in scope.IsPolicy ? [word] : Accents.FormsOf(word)
        let text = new Literal(form, DataType.Text, search.Path)
        from field in fields
        let rules = new TextRules(true, field.IgnoresAccents) { FoldsLikeBrowser = search.FoldsLikeBrowser }
        select new TextPredicate(new FieldOperand(field), Op.Contains, text, rules));

    private static Condition HasUuid(string word, SearchFilter search, BindingScope scope)
    {
        if (scope is not { IsPolicy: false, SearchFields: [] } || !Guid.TryParseExact(word, "D", out var uuid))
        {
            return Condition.False;
        }

        return Condition.Any(scope.Grid.Fields.Where(field => field.IsSearchedByUuid)
            .Select(field => new Comparison(new FieldOperand(field), Op.Eq, new Literal(uuid.ToString(), field.Type, search.Path))));
    }
}
