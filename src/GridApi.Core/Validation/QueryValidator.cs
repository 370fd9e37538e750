using FluentValidation;
using FluentValidation.Results;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Validation;

/// <summary>
/// Checks a query against a grid's limits, before any value is parsed or any SQL is made. Every exceeded limit is reported.
/// </summary>
internal sealed class QueryValidator : AbstractValidator<QueryValidator.Subject>
{
    private static readonly QueryValidator Instance = new();

    private QueryValidator()
    {
        // The default is global, so an application that hosts the library could have changed it.
        ClassLevelCascadeMode = CascadeMode.Continue;

        RuleFor(it => it.Size.Depth).Within(CountLimit.Depth).At(it => it.Size.Path);
        RuleFor(it => it.Size.Nodes).Within(CountLimit.Nodes).At(it => it.Size.Path);
        RuleFor(it => it.Size.OrBranches).Within(CountLimit.OrBranches).At(it => it.Size.Path);
        RuleFor(it => it.ListValues).Within(CountLimit.ListValues).At(it => it.Query.Selection?.Keys.Path ?? it.Size.Path);
        RuleFor(it => it.Size.Areas).Within(CountLimit.Areas).At(it => it.Size.Path);
        RuleFor(it => it.Size.Vertices).Within(CountLimit.Vertices).At(it => it.Size.Path);
        RuleFor(it => it.Query.Sort.Count).Within(CountLimit.SortKeys).At(it => it.Query.SortPath);
        When(it => it.Query.Groups is not null, () =>
        {
            RuleFor(it => it.Groups.By.Count)
                .Within(CountLimit.GroupLevels.Of("fields to group by"))
                .At(it => it.Groups.By[^1].Field.Path);
            RuleFor(it => it.Groups.PivotBy.Count)
                .Within(CountLimit.GroupLevels.Of("fields to pivot by"))
                .At(it => it.Groups.PivotBy[^1].Field.Path);
            RuleFor(it => it.Groups.Aggregates.Count).Within(CountLimit.Aggregates).At(it => it.Groups.Aggregates[^1].Path);
        });
        RuleFor(it => it.Query.Facets.Count).Within(CountLimit.Facets).At(_ => InputPath.Root["facets"]);
        RuleFor(it => it.Query.Window.Size).Within(CountLimit.WindowRows).At(it => it.Query.Window.SizePath);
    }

    /// <summary>A failure for each broken limit. Its error code is the limit's name, and its state is its path in the request.</summary>
    public static List<ValidationFailure> Check(Query query, Limits limits) =>
        Instance.Validate(new Subject(query, new(query.Filter, query.Search), limits)).Errors;

    public static void Enforce(Query query, Limits limits)
    {
        var failures = Check(query, limits);
        if (failures.Count > 0)
        {
            var errors = failures.ConvertAll(failure => new ValidationError((string)failure.CustomState, failure.ErrorMessage));
            throw RequestException.Of(ErrorCode.LimitExceeded, errors);
        }
    }

    /// <summary>A query with the measurements of its filters, and the limits that apply to it.</summary>
    /// <remarks>It is no record, since FluentValidation hashes its subject, and a record would hash the whole query.</remarks>
    internal sealed class Subject(Query query, FilterSize size, Limits limits)
    {
        public Query Query => query;

        public FilterSize Size => size;

        public Limits Limits => limits;

        /// <summary>The values in the filters' lists, and the keys of an export's selection.</summary>
        public long ListValues => Size.ListValues + (Query.Selection?.Values ?? 0);

        /// <summary>The query's groups. Use it only in rules that apply when there are some.</summary>
        public GroupQuery Groups => Query.Groups!;
    }
}
