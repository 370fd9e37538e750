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
        RuleFor(it => it.Cell)
            .Must((it, cell) => cell.Value is null ? it.TakesNull : !it.Rules.IsRequired || !it.IsBlank)
            .WithErrorCode("required")
            .WithMessage(NeedsValue);
        When(it => it.Cell.Value is not null && !(it.Rules.IsRequired && it.IsBlank), () =>
        {
            RuleFor(it => it.Rules.Min)
                .Must((it, min) => min is null || CellComparer.Compare(it.Cell.Value!, min.Value) >= 0)
                .WithErrorCode("min")
                .WithMessage((it, min) => $"Use {min!.Setting.AsScalarText()} or {(it.IsNumber ? "more" : "later")}.");
            RuleFor(it => it.Rules.Max)
                .Must((it, max) => max is null || CellComparer.Compare(it.Cell.Value!, max.Value) <= 0)
                .WithErrorCode("max")
                .WithMessage((it, max) => $"Use {max!.Setting.AsScalarText()} or {(it.IsNumber ? "less" : "earlier")}.");
            RuleFor(it => it.Rules.MaxLength)
                .Must((it, max) => max is null || it.Length <= max)
                .WithErrorCode("maxLength")
                .WithMessage((it, max) =>
                    FormattableString.Invariant($"Use at most {max} {(it.Input.IsArray ? "items" : "characters")}."));

            // WithMessage would take braces in the pattern for placeholders.
            RuleFor(it => it.Rules.Pattern).Custom((pattern, context) =>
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
