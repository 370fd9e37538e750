using GridApi.Core.Errors;
using GridApi.Postgres.Introspection;

namespace GridApi.Tests.Introspection;

public sealed class SupportedVersionTests
{
    [Fact]
    public void A_server_before_14_is_refused_with_the_cure()
    {
        SupportedVersions.Require(new(14, 0));
        var error = Assert.Throws<SetupException>(() => SupportedVersions.Require(new(13, 22)));
        Assert.Equal("The database runs PostgreSQL 13.22. Upgrade it: GridApi needs version 14 or later.", error.Message);
    }
}
