using System.Numerics;
using FluentValidation;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Validation;

/// <summary>The FluentValidation extensions that the rules of <see cref="QueryValidator"/> are written with.</summary>
internal static class LimitRules
{
    /// <summary>The count must not be above the limit, which gives the failure its error code and its message.</summary>
    public static IRuleBuilderOptions<QueryValidator.Subject, TCount> Within<TCount>(
        this IRuleBuilder<QueryValidator.Subject, TCount> rule, CountLimit limit)
        where TCount : IBinaryInteger<TCount> => rule
        .Must((subject, count) => long.CreateChecked(count) <= limit.Max(subject.Limits))
        .WithErrorCode(limit.Name)
        .WithMessage((subject, count) => limit.Exceeded(long.CreateChecked(count), subject.Limits));

    /// <summary>Reports the failure at a path in the request as it was sent, since each client has its own member names.</summary>
    public static IRuleBuilderOptions<QueryValidator.Subject, TCount> At<TCount>(
        this IRuleBuilderOptions<QueryValidator.Subject, TCount> rule, Func<QueryValidator.Subject, InputPath?> path) =>
        rule.WithState(subject => (path(subject) ?? InputPath.Root).ToString());
}
