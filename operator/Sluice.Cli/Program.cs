using Sluice.Cli.CommandLine;

return await Dispatcher.RunAsync(Invocation.OfThisProcess([.. ProgramName.ImpliedWords(ProgramName.Read()), .. args]));
