using System.Data.Common;
using GridApi.Core.Errors;
using GridApi.Core.Grids;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>
/// Recognizes and reports a stored row that the model cannot load, as after a migration that the application has not followed.
/// </summary>
internal static class ModelMismatch
{
    /// <summary>
    /// Whether Npgsql rejected the column's type rather than one value. Only the exception's message tells the two apart.
    /// </summary>
    public static bool IsTypeMismatch(Exception? failure) => failure is not null
        && ((failure is InvalidCastException && failure.Message.Contains("DataTypeName", StringComparison.Ordinal))
            || IsTypeMismatch(failure.InnerException));

    /// <summary>Whether loading failed because of the row's data, and not because of a database error or a cancellation.</summary>
    public static bool IsCausedByRow(Exception? failure) =>
        failure is null || (failure is not (DbException or OperationCanceledException) && IsCausedByRow(failure.InnerException));

    /// <summary>The error to reply with. The field is null if the column is unknown or hidden from the caller.</summary>
    public static RequestException Error(Grid grid, Field? field, Exception cause) => new(
        ErrorCode.DatabaseUnavailable,
        $"The application's model cannot load {(field is null ? "a column" : $"the field {ErrorText.Quote(field.Name)}")} of the grid "
        + $"{ErrorText.Quote(grid.Name)} as it is stored, so nothing was saved. Bring the model and the database in line by a migration.",
        cause);
}
