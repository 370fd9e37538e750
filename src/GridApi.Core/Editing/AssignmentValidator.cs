using FluentValidation;
using FluentValidation.Results;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Editing;

/// <summary>
/// Validates a cell's new value against its field's rules. A rule's error code is its name in the setting <c>validate</c>.
/// </summary>
internal sealed class AssignmentValidator : AbstractValidator<AssignmentValidator.Subject>
{
    public const string NeedsValue = "This needs a value.";

    private static readonly AssignmentValidator Instance = new();

    private AssignmentValidator()
    {
        RuleFor(subject => subject.Cell)
            .Must((subject, cell) => cell.Value is null ? subject.TakesNull : !subject.Rules.IsRequired || !subject.IsBlank)
            .WithErrorCode("required")
            .WithMessage(NeedsValue);
        When(subject => subject.Cell.Value is not null && !(subject.Rules.IsRequired && subject.IsBlank), () =>
        {
            RuleFor(subject => subject.Rules.Min)
                .Must((subject, min) => min is null || CellComparer.Compare(subject.Cell.Value!, min.Value) >= 0)
                .WithErrorCode("min")
                .WithMessage((subject, min) => $"Use {min!.Setting.AsScalarText()} or {(subject.IsNumber ? "more" : "later")}.");
            RuleFor(subject => subject.Rules.Max)
                .Must((subject, max) => max is null || CellComparer.Compare(subject.Cell.Value!, max.Value) <= 0)
                .WithErrorCode("max")
                .WithMessage((subject, max) => $"Use {max!.Setting.AsScalarText()} or {(subject.IsNumber ? "less" : "earlier")}.");
            RuleFor(subject => subject.Rules.MaxLength)
                .Must((subject, max) => max is null || subject.Length <= max)
                .WithErrorCode("maxLength")
                .WithMessage((subject, max) =>
                    FormattableString.Invariant($"Use at most {max} {(subject.Input.IsArray ? "items" : "characters")}."));

            // WithMessage would take braces in the pattern for placeholders.
            RuleFor(subject => subject.Rules.Pattern).Custom((pattern, context) =>
            {
                if (pattern?.WholeText.IsMatch(context.InstanceToValidate.Cell.Value!.Text) is false)
                {
                    context.AddFailure(new ValidationFailure("", $"Use text that matches {pattern.Setting}") { ErrorCode = "pattern" });
                }
            });
        });
    }

    public static IEnumerable<string> Check(Assignment cell, InputValue input, CellRules rules, bool takesNull) =>
        Instance.Validate(new Subject(cell, input, rules, takesNull && !rules.IsRequired))
            .Errors.Select(error => error.ErrorMessage);

    internal sealed record Subject(Assignment Cell, InputValue Input, CellRules Rules, bool TakesNull)
    {
        public bool IsNumber => Cell.Field.Type.IsNumber;

        public bool IsBlank => Input.IsArray ? Length == 0 : Input.IsString && string.IsNullOrWhiteSpace(Input.AsString());

        public int Length => Input.IsArray ? Input.Json.GetArrayLength() : CellParser.LengthOf(Cell.Value!.Text);
    }
}
