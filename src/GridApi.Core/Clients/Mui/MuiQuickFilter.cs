using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Binding;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Clients.Mui;

/// <summary>
/// Translates MUI's quick filter. A term matches a row when any searched column matches it, by the rule of that column's type.
/// </summary>
internal sealed partial class MuiQuickFilter(DialectContext context, bool isMuiV5)
{
    public Filter? Read(InputValue terms, Junction junction)
    {
        if (terms.IsNull || (terms.IsArray && terms.Json.GetArrayLength() == 0))
        {
            return null;
        }

        // Each term becomes a leaf for every field, so too many terms are rejected before that work.
        var limits = context.Grid.Limits;
        if (terms.Items().Count(term => !MuiCondition.IsUnfilled(term)) > limits.Nodes)
        {
            throw RequestException.Limit(terms.Path, CountLimit.Nodes.Of("terms").TooMany(limits));
        }

        // MUI has no rule for a tsvector, so a grid that searches one gets the canonical search.
        if (context.SearchFields is [] && context.Grid.Fields.Any(field => field is { IsSearchable: true, Type.IsSearchVector: true }))
        {
            var words = terms.Items().Where(term => !MuiCondition.IsUnfilled(term)).Select(term => term.AsScalarText());
            var searches = junction is Junction.And ? [string.Join(' ', words)] : words;
            return ClientColumn.Join(terms.Path, junction, searches.Select(text => SearchFilter.Read(text, terms.Path, limits)));
        }

        var fields = FindFields();
        return ClientColumn.Join(terms.Path, junction, terms.Items().Select(term =>
            MuiCondition.IsUnfilled(term) ? context.Drop(term.Path, "The term is empty.") : ReadTerm(term, fields)));
    }

    private IReadOnlyList<Field> FindFields()
    {
        if (context is not { SearchFields: [], VisibleFields: { } visible })
        {
            return SearchedFields.Find(context.SearchFields, new(context.Grid, context.Zone), forQuickFilter: true);
        }

        var shown = visible.Select(name => context.Grid.Fields.Find(name.Text)).OfType<Field>().Distinct();
        return [.. shown.Where(field => field.IsSearchable || field.IsSearchableByType)];
    }

    private Filter? ReadTerm(InputValue term, IReadOnlyList<Field> fields)
    {
        var text = term.AsScalarText();
        var matches = fields.Where(field => field.IsFilterable)
            .Select(field => Match(new(new(field.Name, term.Path), new FieldOperand(field), term.Path, term), text));

        // A leaf cannot name a field that is searchable but not filterable, so a search covers such fields.
        var search = fields.All(field => field.IsFilterable) ? null : new SearchFilter(term.Path, [text]) { FoldsLikeBrowser = true };
        return ClientColumn.AsOneCondition(ClientColumn.Join(term.Path, Junction.Or, [.. matches, search])) is { } found
            ? found with { IsKeptByFacets = true }
            : context.Constant(term.Path, matchesAll: false);
    }

    private Filter? Match(ClientColumn column, string term)
    {
        var path = column.Path;
        var input = InputValue.Of(term, path);
        if (column.Options.Count > 0)
        {
            var values = column.Options
                .Where(option => OptionMatches(option, term))
                .Select(option => new InputValue(option.Value, path))
                .ToList();
            return values.Count > 0 ? column.OneOf(values, input, ignoreCase: false) : null;
        }

        return column.Type.Kind switch
        {
            _ when column.IsNumber => ClientColumn.AsNumber(input) is { IsString: false } number ? column.Leaf(Op.Eq, number) : null,
            _ when column.IsDateOrTime => isMuiV5 ? null : MatchDays(column, term) ?? MatchDateText(column, term),
            FieldType.Array => column.ValueKind is FieldType.Text ? column.OneOf([input], input, ignoreCase: true) : null,
            _ => Op.StartsWith.AppliesTo(column.Type) ? column.Match(Op.Contains, term, path) : null,
        };
    }

    private bool OptionMatches(FieldOption option, string term) => isMuiV5
        ? option.Label.StartsWith(term, StringComparison.OrdinalIgnoreCase) || option.Value.ToString() == term
        : option.Label.Contains(term, StringComparison.OrdinalIgnoreCase);

    // The browser searches a date's display text, such as 3/10/2024. A term that ends in a year matches a known set of days.
    private static Filter? MatchDays(ClientColumn column, string term)
    {
        if (EndOfDate().Match(term) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        InputValue Day(DateOnly day) => InputValue.Of(day, column.Path);
        var year = int.Parse(parts["year"].ValueSpan, CultureInfo.InvariantCulture);
        var first = new DateOnly(year, 1, 1);
        var last = new DateOnly(year, 12, 31);
        if (!parts["day"].Success)
        {
            return column.All(column.Leaf(Op.Ge, Day(first)), column.Leaf(Op.Le, Day(last)));
        }

        var days = Enumerable.Range(0, last.DayOfYear)
            .Select(first.AddDays)
            .Where(day => day.ToString("M/d/yyyy", CultureInfo.InvariantCulture).EndsWith(term, StringComparison.Ordinal));
        return column.Leaf(Op.In, InputValue.Of(days, column.Path));
    }

    // Any other term needs a scan of every date's text, so one that could not occur in a date is skipped.
    private static LeafFilter? MatchDateText(ClientColumn column, string term)
    {
        var pattern = column.Type.Kind is FieldType.Date ? PartOfDate() : PartOfTimestamp();
        return pattern.IsMatch(term)
            ? new(column.Path, column.Name, Op.Contains, InputValue.Of(term, column.Path)) { MatchesUsText = true, FoldsLikeBrowser = true }
            : null;
    }

    [GeneratedRegex(@"^[0-9/]{1,10}\z")]
    private static partial Regex PartOfDate();

    [GeneratedRegex(@"^([0-9/:, ]{1,21}|[0-9/:, ]{0,21}([AaPp][Mm]?)|[Mm])\z")]
    private static partial Regex PartOfTimestamp();

    [GeneratedRegex(@"^((([0-9]{0,2}/)?(?<day>[0-9]{1,2}))?/)?(?<year>[1-9][0-9]{3})\z")]
    private static partial Regex EndOfDate();
}
