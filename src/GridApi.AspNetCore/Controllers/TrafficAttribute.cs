using GridApi.AspNetCore.Admission;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Says what kind of work an action is, or all of a controller's are, where that is not a plain read.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class TrafficAttribute(Traffic kind) : Attribute
{
    public Traffic Kind { get; } = kind;
}
