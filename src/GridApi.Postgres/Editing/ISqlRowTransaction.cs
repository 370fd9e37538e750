using GridApi.Core.Editing;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Editing;

/// <summary>A row transaction on PostgreSQL, in which bulk edits and imports also run statements of their own.</summary>
internal interface ISqlRowTransaction : IRowTransaction
{
    Session Session { get; }

    NotificationSender Notifications { get; }

    /// <summary>Drops what is kept in memory about the rows that have been written so far. They stay locked.</summary>
    void ForgetRows();
}
