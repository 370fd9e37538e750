namespace Shop.Model;

internal sealed class AuditEntry : TenantRow
{
    public DateTimeOffset At { get; set; }

    public required string User { get; set; }

    public required string Change { get; set; }
}
