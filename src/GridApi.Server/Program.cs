using GridApi.Server.Commands;

return await CommandLine.RunAsync(args);
