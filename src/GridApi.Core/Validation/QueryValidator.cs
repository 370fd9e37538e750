using System.Globalization;
using FluentValidation;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grouping;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Validation;

/// <summary>Holds a query to a grid's limits, before any value is parsed or any SQL is made.</summary>
internal sealed class QueryValidator : AbstractValidator<QueryValidator.Subject>
{
    private static readonly QueryValidator Instance = new();

    private QueryValidator()
    {
        ClassLevelCascadeMode = CascadeMode.Continue;
        Limit("depth", "levels of nested groups", "Flatten the filter.", it => (it.Size.Depth, it.Limits.Depth, it.Size.Place));
        Limit("nodes", "groups, conditions and search words", "Send fewer.", it => (it.Size.Nodes, it.Limits.Nodes, it.Size.Place));
        Limit("orBranches", "branches of 'or' groups", "Use 'in' for many values of one field.",
            it => (it.Size.OrBranches, it.Limits.OrBranches, it.Size.Place));
        Limit("listValues", "values in lists", "Send fewer.", it => (
            it.Size.ListValues + (it.Query.Selection?.Values ?? 0),
            it.Limits.ListValues,
            it.Query.Selection?.Keys.Place ?? it.Size.Place));
        Limit("areas", "areas", "Join them in one FeatureCollection.", it => (it.Size.Areas, it.Limits.Areas, it.Size.Place));
        Limit("vertices", "vertices", "Simplify the outlines.", it => (it.Size.Vertices, it.Limits.Vertices, it.Size.Place));
        Limit("sortKeys", "sort items", "Sort by fewer fields.", it => (it.Query.Sort.Count, it.Limits.SortKeys, it.Query.SortPlace));
        Limit("groupLevels", "fields to group by", "Use fewer.", it => Levels(it.Query.Groups?.By, it.Limits));
        Limit("groupLevels", "fields to pivot by", "Use fewer.", it => Levels(it.Query.Groups?.PivotBy, it.Limits));
        Limit("aggregates", "aggregates", "Ask for fewer.",
            it => it.Query.Groups?.Aggregates is [.., var last] all ? (all.Count, it.Limits.Aggregates, last.Place) : default);
        Limit("facets", "facets", "Ask for fewer at a time.", it => (it.Query.Facets.Count, it.Limits.Facets, Place.Root["facets"]));
        Limit("windowRows", "rows in one window", "Ask for several smaller windows.",
            it => (it.Query.Window.Size, it.Limits.WindowRows, it.Query.Window.SizePlace));
    }

    public static void Enforce(Query query, Limits limits)
    {
        var result = Instance.Validate(new Subject(query, new(query.Filter, query.Search), limits));
        if (!result.IsValid)
        {
            throw RequestException.Of(
                ErrorCode.LimitExceeded, [.. result.Errors.Select(error => new Fault(error.PropertyName, error.ErrorMessage))]);
        }
    }

    private static (long, int, Place?) Levels(IReadOnlyList<GroupField>? fields, Limits limits) =>
        fields is [.., var last] ? (fields.Count, limits.GroupLevels, last.Field.Place) : default;

    private void Limit(string name, string what, string cure, Func<Subject, (long Actual, int Most, Place? Place)> measure) =>
        RuleFor(subject => subject).Custom((subject, context) =>
        {
            var (actual, most, place) = measure(subject);
            if (actual > most)
            {
                context.AddFailure(
                    (place ?? Place.Root).ToString(),
                    string.Create(CultureInfo.InvariantCulture, $"There are {actual} {what}, and the limit '{name}' is {most}. {cure}"));
            }
        });

    internal sealed record Subject(Query Query, FilterSize Size, Limits Limits);
}
