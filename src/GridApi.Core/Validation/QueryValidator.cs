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

        RuleFor(subject => subject.Size.Depth).Within(CountLimit.Depth).At(subject => subject.Size.Path);
        RuleFor(subject => subject.Size.Nodes).Within(CountLimit.Nodes).At(subject => subject.Size.Path);
        RuleFor(subject => subject.Size.OrBranches).Within(CountLimit.OrBranches).At(subject => subject.Size.Path);
        RuleFor(subject => subject.ListValues)
            .Within(CountLimit.ListValues)
            .At(subject => subject.Query.Selection?.Keys.Path ?? subject.Size.Path);
        RuleFor(subject => subject.Size.Areas).Within(CountLimit.Areas).At(subject => subject.Size.Path);
        RuleFor(subject => subject.Size.Vertices).Within(CountLimit.Vertices).At(subject => subject.Size.Path);
        RuleFor(subject => subject.Query.Sort.Count).Within(CountLimit.SortKeys).At(subject => subject.Query.SortPath);
        When(subject => subject.Query.Groups is not null, () =>
        {
            RuleFor(subject => subject.Groups.By.Count)
                .Within(CountLimit.GroupLevels.Of("fields to group by"))
                .At(subject => subject.Groups.By[^1].Field.Path);
            RuleFor(subject => subject.Groups.PivotBy.Count)
                .Within(CountLimit.GroupLevels.Of("fields to pivot by"))
                .At(subject => subject.Groups.PivotBy[^1].Field.Path);
            RuleFor(subject => subject.Groups.Aggregates.Count)
                .Within(CountLimit.Aggregates)
                .At(subject => subject.Groups.Aggregates[^1].Path);
        });
        RuleFor(subject => subject.Query.Facets.Count).Within(CountLimit.Facets).At(_ => InputPath.Root["facets"]);
        RuleFor(subject => subject.Query.Window.Size).Within(CountLimit.WindowRows).At(subject => subject.Query.Window.SizePath);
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
