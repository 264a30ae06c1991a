using Nrho.Ground.Cli.Integrity;
using Nrho.Ground.Cli.Orbits;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Cli.Planning;
using Nrho.Tooling.Hosting;

return ToolHost.Run(
    "Makes and checks uplink packages for a rendezvous near the Moon.",
    args,
    [
        new NewCommand(),
        new SurveyCommand(),
        new PlanCommand(),
        new BuildCommand(),
        new VerifyCommand(),
        new InspectCommand(),
        new DiffCommand(),
        new OrbitCommand(),
        new KeygenCommand(),
        new SignCommand(),
    ]);
