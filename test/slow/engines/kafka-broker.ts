import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect, createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { classPathOf, jarsOf, jvmFlags } from "./jvm.js";

const host = "127.0.0.1";

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, host));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, host);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export async function kill(child: ChildProcess): Promise<void> {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

/** A broker that is its own controller, on loopback, with its data in the folder. The caller kills it. */
export async function startBroker(folder: string): Promise<{ address: string; jvm: ChildProcess }> {
  const jars = jarsOf("kafka", fileURLToPath(new URL("kafka.pom.xml", import.meta.url)));
  const [port, controllerPort] = (await freePorts(2)) as [number, number];
  const settings = join(folder, "broker.properties");
  writeFileSync(
    settings,
    `process.roles=broker,controller
    node.id=1
    listeners=PLAINTEXT://${host}:${port},CONTROLLER://${host}:${controllerPort}
    controller.listener.names=CONTROLLER
    controller.quorum.voters=1@${host}:${controllerPort}
    log.dirs=${join(folder, "log")}
    auto.create.topics.enable=false
    offsets.topic.replication.factor=1
    offsets.topic.num.partitions=1`,
  );
  const java = [...jvmFlags, "-Xmx512m", ...classPathOf(jars)];
  const cluster = randomBytes(16).toString("base64url");
  const format = ["kafka.tools.StorageTool", "format", `--cluster-id=${cluster}`, "-c", settings];
  execFileSync("java", [...java, ...format], { stdio: "pipe" });
  const jvm = spawn("java", [...java, "kafka.Kafka", settings], {
    stdio: ["ignore", "inherit", "inherit"],
  });
  for (let tries = 0; !(await isListening(port)); tries++) {
    if (jvm.exitCode !== null || tries > 600) {
      await kill(jvm);
      throw new Error("The broker did not start.");
    }
    await setTimeout(250);
  }
  return { address: `${host}:${port}`, jvm };
}
