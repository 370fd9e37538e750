using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Editing.Cells;

/// <summary>Decides whether a cell was edited, or holds the same value in another format.</summary>
internal static class CellEquality
{
    public static bool AreSame(InputValue input, InputValue before, DataType type, DateTimeZone zone) =>
        (type.Kind is not FieldType.Text && AreSameJson(input, before))
            || FalseIfUnreadable(() => ParseToSameText(input, before, type, zone));

    /// <summary>As <see cref="AreSame"/>, for a value that may have passed through a JavaScript Date and lost its microseconds.</summary>
    public static bool AreSameInBrowser(InputValue input, InputValue before, DataType type, DateTimeZone zone) =>
        AreSame(input, before, type, zone) ||
        (type.Kind is FieldType.Timestamp or FieldType.Timestamptz
            && FalseIfUnreadable(() => DateTimeCell.IsBrowserCopy(input, before, zone)));

    public static bool AreSameJson(InputValue input, InputValue before) =>
        input.IsNull || before.IsNull
            ? input.IsNull && before.IsNull
            : FalseIfUnreadable(() => JsonElement.DeepEquals(input.Json, before.Json));

    private static bool ParseToSameText(InputValue input, InputValue before, DataType type, DateTimeZone zone) =>
        input.IsNull || before.IsNull
            ? input.IsNull && before.IsNull
            : CellParser.Parse(input, type, zone).Text == CellParser.Parse(before, type, zone).Text;

    // A value that cannot be read counts as an edit, and is then rejected as one. DeepEquals throws on an enormous exponent.
    private static bool FalseIfUnreadable(Func<bool> test)
    {
        try
        {
            return test();
        }
        catch (Exception error) when (error is RequestException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }
}
