namespace GridApi.Core.Editing;

/// <summary>
/// The cause of an edit's failure to lock its rows because someone else changed one meanwhile. postgres_fdw fails so where a local table
/// would wait, since its remote transactions have one snapshot. Nothing of the edit has run yet, so a new transaction may repeat it.
/// </summary>
internal sealed class LockConflictException(Exception cause) : Exception(cause.Message, cause);
