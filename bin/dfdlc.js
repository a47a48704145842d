#!/usr/bin/env node
import "../dist/packed/cli-main.js";
