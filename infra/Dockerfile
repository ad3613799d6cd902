# One image for every service and command. From the repository's root: docker build -f infra/Dockerfile .
FROM node:22-bookworm-slim AS build
ENV CI=true
RUN npm install --global pnpm@10
WORKDIR /src
COPY . .
RUN pnpm install --frozen-lockfile && pnpm build
# The bundle holds all but the root manifest's dependencies, so only those are installed beside it.
RUN rm -rf node_modules && pnpm install --frozen-lockfile --prod --ignore-scripts --filter meterline

FROM node:22-bookworm-slim
ENV NODE_ENV=production METERLINE_PORT=8080
WORKDIR /app
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/package.json ./
COPY --from=build /src/bin bin
COPY --from=build /src/schemas schemas
COPY --from=build /src/dist dist
USER node
EXPOSE 8080
ENTRYPOINT ["node", "/app/bin/meterline.js"]
CMD ["--help"]
